"""What goes wrong, with the C library's own message."""
import warnings


class Error(Exception):
    """The base of the exceptions below."""


class InputError(Error, ValueError):
    """A scene, an array or a setting was refused."""


class OutOfMemoryError(Error, MemoryError):
    """The library could not allocate what it needed."""


class FileError(Error, OSError):
    """Reading or writing failed."""


class AccuracyWarning(RuntimeWarning):
    """The tolerance was not reached, and the result is the best found."""


# By default Python shows a warning only once for each line that causes it.
warnings.filterwarnings("always", category=AccuracyWarning, append=True)
