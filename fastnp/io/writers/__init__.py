"""From the engine's rows to bytes: `_findings` makes columns, `_render` fills templates, `formats` has the layouts."""
