"""Assembly line balancing with a proved bound.

Only the names that ``__init__.pyi`` lists are public: the functions, and every type that they take or give. Each is
imported on first use, so that a small line loads no solver.
"""

import lazy_loader

__version__ = "1.1.0"
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
