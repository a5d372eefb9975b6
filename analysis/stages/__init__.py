"""One small script a DVC stage: read params, call the library, write outputs."""

import atexit
import gc

# Loading the libraries makes half a million objects that live to the end. By default the garbage
# collector walks them many times over, and again at exit, which is a quarter of a short stage.
gc.set_threshold(100_000)
atexit.register(gc.freeze)
