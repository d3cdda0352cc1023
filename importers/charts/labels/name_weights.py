"""What speaks for a name in a heading, in points. They are judgements, tried on makers' documents."""

MARGIN = 1.5
"""Another pump's name within so many points of the best is its rival."""
KEYED = {"model": 8.0, "size": 8.0, "series": 7.0, "name": 2.5}
"""For the value of each kind of key. After "Name" or "Pump" may stand the customer's own name for it."""
SERIES = 2.5
"""The most that a key gives a name without a size."""
CODED, UNCODED, DOCUMENT_CODE = 2.0, -1.5, -2.0
"""For a name with figures, one without, and one whose figures are grouped like a drawing's number."""
SIZED = 1.5
"""For a name that ends in nozzles and impeller, as "4380 4x4x10" does."""
TYPE_SIZE, LARGEST_TYPE = 3.0, 4.5
"""For each doubling of the page's usual type, and the most for that."""
LARGER = 1.6
"""Text this much larger than a key is a title, and not the key's value."""
TITLED = 0.5
"""For a name that stands alone, or with words such as "pump" and "curve"."""
AT_CHART, UNDER_CHART, HEADING_REACH = 1.0, -1.5, 6
"""For a name in or just over the chart, and for one under it. The reach is in heights of the text."""
OWN_CHART = 2.0
"""For the name that is nearest to one of several charts, over those of the whole page."""
REPEATED = 1.0
"""For a name that its page prints twice, and again if it is another page's title."""
IN_FILE_NAME, ONLY_NAME = 2.0, 1.0
"""For a name that the file's holds, and for the only one with figures that a heading offers."""
FITS_LABELS = 4.0
"""For a name that the curves' labels complete to names which the document prints."""
NEEDED = 2.0
"""For a series without figures, where no curve's label can be a name by itself."""
LISTED = 0.0
"""For a series that is no heading, and is only printed before the labels. It then has the points for fitting them."""
LEAST_NAME, SURE_NAME, PAGE_TITLE = 2.0, 3.0, 4.0
"""The points that a name needs to be proposed, to be stored, and to say what a whole page is about."""
VARIANTS = 3
"""A document that prints more names under its title, with other figures, is the catalog of a series."""
