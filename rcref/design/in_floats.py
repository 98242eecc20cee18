"""The design calculations as `rcref` offers them."""

from rcref.analysis.plan import in_floats
from rcref.design import queries

resistance = in_floats(queries.resistance)
bar_factor = in_floats(queries.bar_factor)
column_limits = in_floats(queries.column_limits)
beam = in_floats(queries.beam)
beam_design = in_floats(queries.beam_design)
cracked_beam = in_floats(queries.cracked_beam)
service = in_floats(queries.service)
simple_span = in_floats(queries.simple_span)
block_factors = in_floats(queries.block_factors)
tension_chord = in_floats(queries.tension_chord)
shear = in_floats(queries.shear)
hinge = in_floats(queries.hinge)
hung_beam = in_floats(queries.hung_beam)
