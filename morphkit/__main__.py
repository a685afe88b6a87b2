import sys


def run() -> None:
    try:
        from morphkit.cli import main

        main.run()
    except KeyboardInterrupt:  # before the command has started; after that it ends quietly itself
        sys.exit(130)


if __name__ == "__main__":
    run()
