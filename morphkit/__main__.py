import gc
import sys

from morphkit.core.garbage import without_collection


def run() -> None:
    try:
        # Looking for garbage among the modules, at the start and at the end, takes a tenth of a
        # short command.
        with without_collection():
            from morphkit.cli import main

            gc.freeze()
        main.run()
    except KeyboardInterrupt:  # before the command has started; after that it ends quietly itself
        sys.exit(130)
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
