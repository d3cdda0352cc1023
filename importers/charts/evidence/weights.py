"""What each clue weighs, in points, and the tolerances within which it holds.

The points are judgements, tried on makers' documents. Their unit is set by `MARGIN`.
"""

MARGIN = 1.0
"""A decision is sure if every reading without it scores at least this much less. Else it is only proposed."""
DECISIVE = 12.0
"""Outweighs any one label, for what physics all but rules out."""

# Which axis a line is on, if any.
LONG_LINE = 4.0
"""For a line that has the shape of a pump's curve on an axis. One that is short loses as much, and needs a label."""
SHORT = 0.3
"""Of the longest line in its plot."""
ODD_SHAPE = -3.0
"""For a shape that a pump can have, but that is unusual enough to prefer another axis of the frame."""
OFF_SCALE = -4.0
"""Times the share of a line that runs beyond the labels of a scale, where the frame has others."""
UNTITLED_AXIS = -0.3
"""Less than the margin: an axis whose title was not read may well be the line's."""
OFF_THE_GRID = -1.5
"""For the one of two disagreeing scales of a quantity that the grid does not follow."""
AXIS_IN_USE = 2.0
"""Makers print no axis without a curve."""
AXIS_COLOUR = 5.0
"""For a line in the colour of an axis's title or figures."""
SAME_STYLE = 1.5
"""For each line on the axis that the lines of its style are on."""
TYPICAL_BEND = 1.2
"""For efficiency that aims at the origin, NPSHr that bends upwards, and power that does not."""
TYPICAL_OTHER = 0.6
"""The share of that which any line gets on an axis of another quantity, whose usual bend is not known."""
CUTS_HEAD_CURVE = -2.5
"""For each head curve that a line without a name starts on or cuts across, as contours and limits do."""
INCLUDES_MOTOR = -1.5
"""For taking "P" or "η" to include the motor. It doubles where the title says which of the two is drawn."""
MIXED_WITH_MOTOR = -1.5
"""For two lines on one scale of which only one is taken to include the motor."""
MOTOR_APART = 6.5
"""For two lines that are a steady share apart, and so are the same quantity with and without the motor."""
POWER_BALANCE = 8.0
"""For a head, an efficiency and a power curve that agree."""
BALANCE_WITHIN = 0.04
"""Power, head and efficiency belong together where P = ρgQH/η holds within this share."""
PLAUSIBLE_EFFICIENCY = (0.1, 0.95)
"""A power curve that would give a head curve a best efficiency outside this range is not its pump's."""

# Which label a line has.
LABEL_AT_CURVE = 10.0
"""For a label that touches its curve. It falls with the logarithm of the distance, to nothing at `LABEL_REACH`."""
LABEL_REACH = 5.5
"""In heights of the text."""
WEAK_LABEL = 0.6
"""The share of that which a bare figure or a motor's size gets, since contours have such labels too."""
LEGEND = 9.0
"""For a label whose sample in the legend looks like the curve."""
ONLY_LABEL = LABEL_AT_CURVE / 2
"""For a plot's one diameter or speed on its one curve, however far apart they stand."""
OUT_OF_ORDER = -2 * DECISIVE
"""For a larger trim or speed on the lower of two curves. It outweighs both their labels."""
DASHED_CONTOUR = 2.5
"""For a label of power or NPSHr on one of several dashed lines. On a solid line among them it loses as much."""
SAME_SIDE = 1.2
"""For each label on the side of its curve that the plot's other labels are on."""
UNLABELLED = -1.8
"""For each head curve without the kind of label that others have. So a name beside one of many is a note."""
UNNAMED_BUILD = 2 * UNLABELLED
"""On top of that, for a curve that has a diameter or a speed and lacks the name that others have."""
FIGURES_IN_ORDER = -1.0
"""For two names whose figures run against those of the other names, from the lowest curve to the highest."""
MATCHES_TABLE = 7.0
"""For a curve that passes through a table's row."""
TABLE_MISS, TABLE_NAME = 0.7, 0.5
"""The shares of that which it loses at a distance of `TABLE_AGREES`, and gains or loses by having the row's name."""
LISTED_HEAD, LISTED_WITHIN = 4.0, 0.08
"""For a name whose greatest head in a table is the curve's. At this share off it is nothing, and then turns against."""
RATED_WITHIN = 0.06  # of the head in a name, which is rounded
RATED_POINT = 2.0
"""For a name that holds a flow and a head which lie on the curve, as "WQ 200-20-22" does."""

# Which head curve another curve belongs to.
SAME_LABEL = 6.0  # for a label that the head curve has too
ONLY_PUMP = 3.0  # for the head curve of a chart that has just one
SAME_LOOK = 3.0  # for the only head curve in the same line style
SAME_END = 2.0
"""A pump's curves end at one flow."""
SAME_ORDER = 2.0
"""Of as many power curves as trims, the highest is that of the largest."""

# What the whole document says.
SERIES_START = 3  # characters; names that share them are of one series
RATED_CONTRADICTS = 0.25
"""A rated point is only nominal. A curve that misses it by this share of its highest head is misread."""
SMALL_COPY = 0.75
"""A chart of this share of another's width, for the same pump, is a copy of that."""

# What is stored.
SURE_TEXT = 0.9
"""The confidence that a recognised name needs, unless a table bears it out."""
TABLE_AGREES = 0.03
"""A curve within this share of its highest head from a table's row is moved onto the row's figures."""
TABLE_CONTRADICTS = 0.08
"""One that is this far from most of them is another pump's, or misread."""
STAGES_ALIKE = 0.1
"""Heads per stage agree within this share. Pumps of one or two stages lose a little more in their casing."""
