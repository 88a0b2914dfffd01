"""``python -m alb_opt`` is the alb-opt command."""

from alb_opt.cli import main

if __name__ == "__main__":
    main()
