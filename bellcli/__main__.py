"""The entry point: sets up the process, then runs the command line."""

import gc
import signal
import sys


def main() -> None:
    # The system's own handling ends the process at once and quietly, even in the middle of a FLINT call.
    # It is set before the imports, which take most of a short job's time.
    if signal.getsignal(signal.SIGINT) is not signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGPIPE"):
        signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    gc.set_threshold(200_000, 50, 50)  # trees and series hold no cycles, so searching for them is lost time
    sys.set_int_max_str_digits(0)

    from bellcli.cli.lean_flint import load_flint_lazily
    from bellcli.cli.stand_ins import import_leanly
    from bellcli.cli.streams import prepare_streams

    import_leanly("click")
    load_flint_lazily()
    prepare_streams()

    from bellcli.cli.main import COULD_NOT_RUN, cli
    from bellcli.cli.memory import catch_aborts

    catch_aborts(COULD_NOT_RUN)
    try:
        cli(prog_name="bellcli")
    finally:
        gc.freeze()  # spares the interpreter a last search as it exits


if __name__ == "__main__":
    main()
