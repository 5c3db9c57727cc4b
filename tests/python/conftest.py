import signal

import pytest


@pytest.fixture
def ctrl_c():
    """Lets SIGINT raise KeyboardInterrupt. A shell starts background jobs with it ignored, and Python leaves it so."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)
