"""The words of a picture that has no lines to be taken out first."""

from collections.abc import Sequence

import numpy as np
from PIL import Image

from ...scene import Box, Scene
from .ink import Layers, at, working_copy
from .patches import Patch, covered, detected
from .reader import scaled
from .readings import sighted
from .rings import discs, find_rings, ringed_words
from .survey import lettering
from .words import find_words


def read_text(image: Image.Image, known: Sequence[Box]) -> Scene:
    """No time is spent on the `known` places, whose text has been read in another way."""
    colours = working_copy(image)
    shape, zoom = colours.shape[:2], colours.shape[1] / image.width
    read = covered([Patch.over(Box(*(side * zoom for side in box))) for box in known], shape)
    unread = (patch for patch in detected(colours) if not at(read, np.array([[patch.x, patch.y]])).all())
    whole, sightings = Layers.of(colours).without(read), [sighted(patch, colours) for patch in unread]
    in_text = lettering(sightings, shape, fewest=4)
    rings = [ring for ring in find_rings(whole) if ring.text and not in_text[round(ring.y), round(ring.x)]]
    layers = whole.without(discs(rings, shape))
    words = find_words(sightings, layers, layers) + ringed_words(rings, whole)
    return scaled(words, [], image.size, np.array(image.size) / shape[::-1])
