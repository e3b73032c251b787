"""Results for people: terminal tables, plain words and the HTML page."""
