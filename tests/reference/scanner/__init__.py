"""The scanner and the splitter, as regular expressions over a text's outline. It knows no user's words."""
