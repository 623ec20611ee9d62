"""What every other package stands on: errors, arguments, threads, texts, normal forms and the file container."""
