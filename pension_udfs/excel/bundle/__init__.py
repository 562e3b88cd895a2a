"""One zip that installs on Windows without Python, pip, a network or an administrator."""
