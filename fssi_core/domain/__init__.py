"""Can f be inverted here, and if not, where can it?

`survey` cuts the domain into cells, by `proof` for a formula and by `sampling` for a callable.
`troubles` reads the cells, `pieces` finds what lies between them, and `verdict` words the refusal.
"""

from .features import landmarks, rough_place, rough_somewhere
from .image import domain_for_image
from .verdict import require_invertible

__all__ = ["domain_for_image", "landmarks", "require_invertible", "rough_place", "rough_somewhere"]
