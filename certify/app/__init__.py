"""The app of `certify serve`. `static` is what the browser runs, and `server` what it talks to."""
