"""``python -m nx_nishimori``."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
