"""Every default that was chosen on laboratory tests. docs/validation.md says how, and docs/theory.md what each does.

They are read when a model is built, never compiled in, so that scripts/fit_constants.py can vary them.
"""

# Concrete
STIFFENING = 0.85  # tension between cracks at zero strain, over ft; its mean up to yield is then about 0.4
FARTHEST_CRACKS = 1.5  # thicknesses between cracks, at most
SOFTENING = 290.0  # of compression, by a transverse opening
SOFTENING_LENGTH = 9.0  # thicknesses over which that opening is a mean
CRACK_SLIP = 1.9  # the shear on a diagonal crack, over the interlock, counts this many times
RUBBLE = 0.02  # stress with which an open crack presses back, over fc
CRUSHING_ENERGY = 2.2  # over fc, in mm, of a member 100 mm thick
TIE_SPACING = 170.0  # mm in plan between held bars, where the case gives none
STRETCHED_CORE = 0.21  # share of its largest opening that softens a confined core for good

# Bars
HARDENING = (280, 450, 580, 720), (100, 205, 130, 60)  # fy, and the fu − fy that is usual with it
PLATEAU = (280, 420), (0.022, 0.006)  # fy, and the strain at which hardening usually starts
CYCLIC_HARDENING = 1.0  # share of the plastic strain in one direction that hardens the other
YIELD_PENETRATION = 1.4  # length over which a yielded bar strains at a crack, over its elastic anchorage
BUCKLING_SPANS = 2.0  # hoops yield, so a bar buckles over more than one spacing
SPLITTING = 0.0038  # strain at which a stretched bar starts to push its cover off, per diameter of cover
FATIGUE_RANGE = 1.45  # plastic strain range that breaks a bar in one half-cycle, over its breaking strain

# Joints
FOUNDATION_DEPTH = 6.0  # of concrete that is as stiff as the closed joint, over the thickness
INTERLOCK = 6.3  # of a fresh, narrow crack without clamping, over the cohesion
FREE_PLAY = 3.9  # slip that brings the faces of an open joint into full contact, over its widest opening
HALF_SLIP = 0.2  # that halves the interlock, the dowels, and the friction of the roughness, in bar diameters
