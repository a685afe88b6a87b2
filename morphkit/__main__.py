import gc
import sys


def run() -> None:
    try:
        # Looking for garbage among the modules, at the start and at the end, takes a tenth of a
        # short command.
        gc.disable()
        from morphkit.cli import main

        gc.freeze()
        gc.enable()
        main.run()
    except KeyboardInterrupt:  # before the command has started; after that it ends quietly itself
        sys.exit(130)
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
