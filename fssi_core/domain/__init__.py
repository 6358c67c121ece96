"""Can f be inverted here, and if not, where can it?

`survey` cuts the domain into cells, `troubles` reads the cells, and `verdict` words the refusal.
"""

from .features import landmarks, rough_places
from .image import domain_for_image
from .verdict import require_invertible

__all__ = ["domain_for_image", "landmarks", "require_invertible", "rough_places"]
