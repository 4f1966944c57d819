"""The materials and the sections of an ETABS model. Only those in use are translated."""

from __future__ import annotations

import math
from dataclasses import dataclass

from fewall.case.etabs.source import Data, Source, tidy
from fewall.elements import profiles
from fewall.formats.e2k import Statement
from fewall.units import GRAVITY
from fewall.wording import without_folders

FRAME_FACTORS = {  # on the section, and on the object
    "axial": ("AMOD", "PROPMODA"),
    "bending": ("I3MOD", "PROPMODI33"),
    "bending_minor": ("I2MOD", "PROPMODI22"),
    "torsion": ("JMOD", "PROPMODT"),
    "shear": ("A2MOD", "PROPMODA2"),
    "shear_minor": ("A3MOD", "PROPMODA3"),
}
SHAPES = (  # a word of ETABS's name, fewall's type, and its keys
    ("TUBE", "tube", {"depth": "D", "width": "B", "flange": "TF", "wall": "TW"}),
    ("BOX", "tube", {"depth": "D", "width": "B", "flange": "TF", "wall": "TW"}),
    ("PIPE", "circle", {"diameter": "D", "wall": "T TW"}),
    ("WIDE FLANGE", "i", {"depth": "D", "width": "B", "flange": "TF", "web": "TW"}),
    ("RECTANG", "rectangle", {"depth": "D", "width": "B"}),
    ("PLATE", "rectangle", {"depth": "D", "width": "B"}),
    ("CIRC", "circle", {"diameter": "D"}),
    ("ROD", "circle", {"diameter": "D"}),
)
GENERAL = {"area": ("AREA", 2), "inertia": ("I33", 4), "inertia_minor": ("I22", 4), "torsion": ("TORSION J", 4)}
GENERAL |= {"shear_area": ("AS2", 2), "shear_area_minor": ("AS3", 2), "depth": ("D", 1), "width": ("B", 1)}


@dataclass(frozen=True)
class Shell:
    material: str
    thickness: float
    weight: float  # per area, with its modifier
    weight_factor: float  # on that of the thickness
    bends: bool
    in_plane: tuple[float, ...]  # modifiers f11, f22 and f12
    bending: float


def changed(factors: dict[str, float]) -> Data:
    """The key `stiffness`, if any factor is not 1."""
    own = {key: min(tidy(value), 1e6) for key, value in factors.items() if tidy(value) != 1}
    return {"stiffness": own} if own else {}


class Properties:
    """The sections named in `given` come from the case. If that is None, those of unknown shape are left to it."""

    def __init__(self, source: Source, given: set[str] | None) -> None:
        self.source, self.given = source, {name.upper(): name for name in given or ()}
        self.lenient = given is None
        self.materials, self.sections = dict[str, Data](), dict[str, Data]()

    def material(self, user: Statement, *keys: str, plate: bool = False) -> str:
        """A `plate` of steel is elastic."""
        source, own = self.source, self.source.named("MATERIAL", user.text(*keys), user)
        kinds, stress = {own.option("TYPE"), own.option("DESIGNTYPE")}, source.force / source.length**2 / 1000
        name = own.names[0] + " plate" * (plate and "STEEL" in kinds)
        if name in self.materials:
            return name
        modulus, fc, fy = (
            own.number("E", "E1") * stress,
            *(own.number(key, default=0.0) * stress for key in ("FC", "FY")),
        )
        poisson, weight = own.number("U", "U12", default=0.3), own.number("WEIGHTPERVOLUME", "W", default=0.0)
        found: Data = {"type": "elastic", "E": min(max(tidy(modulus), 100), 1e6), "nu": min(poisson, 0.49)}
        if "CONCRETE" in kinds and 5 <= fc <= 200 and 3_000 <= modulus <= 90_000:
            found = {"type": "concrete", "fc": round(fc, 2), "Ec": round(modulus, 1)}
            source.assumed["concretes whose Poisson's ratio is taken as 0.2"] += abs(poisson - 0.2) > 0.005
        elif "STEEL" in kinds and not plate and 100 <= fy <= 2_000 and 100_000 <= modulus <= 300_000:
            found = {"type": "steel", "fy": round(fy, 1), "Es": round(modulus)}
        source.assumed["materials whose modulus is brought within 100 to 1,000,000 MPa"] += not 100 <= modulus <= 1e6
        source.assumed["orthotropic materials, taken as isotropic"] += "E1" in own.pairs
        gravity = GRAVITY / 1000 / source.length
        mass = own.number("MASSPERVOLUME", "M", default=weight / gravity) * gravity
        source.assumed["materials whose mass is taken from their weight"] += not math.isclose(
            mass, weight, rel_tol=0.01
        )
        self.materials[name] = found | {"weight": tidy(weight * source.force / source.length**3)}
        return name

    def shape(self, own: Statement) -> Data | None:
        shape, length = own.option("SHAPE"), self.source.length
        if profiles.shape_key(shape) in profiles.library() if any(map(str.isdigit, shape)) else False:
            return {"type": "shape", "name": shape}
        for word, kind, keys in SHAPES if "ENCASED" not in shape and "FILLED" not in shape else ():
            if word in shape and "D" in own.pairs:
                return {"type": kind} | {key: round(own.number(*its.split()) * length, 5) for key, its in keys.items()}
        if "AREA" in own.pairs and "I33" in own.pairs:
            values = {
                key: own.number(*its.split(), default=0.0) * length**power for key, (its, power) in GENERAL.items()
            }
            return {"type": "general", "torsion": 1e-14} | {key: tidy(value) for key, value in values.items() if value}
        cure = f'Give it in a case, under building.sections, with the name "{own.names[0]}".'
        error = own.error(f"has the shape '{own.text('SHAPE')}', which fewall cannot import. {cure}")
        if not self.lenient:
            raise error
        self.source.notes.append(without_folders(str(error)))
        self.given[own.names[0].upper()] = own.names[0]
        own.asked |= own.pairs.keys()
        return None

    def frame(self, assigned: Statement) -> Data:
        """The keys `section` and `stiffness` of a member."""
        own = self.source.named("FRAMESECTION", assigned.text("SECTION"), assigned)
        if (name := self.given.get(own.names[0].upper())) is not None:
            own.asked |= own.pairs.keys()
        elif (name := own.names[0]) not in self.sections and (shape := self.shape(own)):
            material = self.material(own, "MATERIAL")
            is_steel = self.materials[material]["type"] == "steel" or shape["type"] in ("shape", "i")
            kind = "steel" if is_steel and self.materials[material]["type"] != "concrete" else "concrete"
            self.sections[name] = shape | {kind: material}
        factors = {
            key: own.number(a, default=1.0) * assigned.number(b, default=1.0) for key, (a, b) in FRAME_FACTORS.items()
        }
        return {"section": name} | changed(factors | {"weight": self.weight_factor(own, assigned)})

    @staticmethod
    def factor(key: str, own: Statement, assigned: Statement) -> float:
        return own.number(f"{key}MOD", default=1.0) * assigned.number(f"PROPMOD{key}", default=1.0)

    def weight_factor(self, own: Statement, assigned: Statement) -> float:
        weight, mass = (self.factor(key, own, assigned) for key in "WM")
        self.source.assumed["mass modifiers, taken as equal to the weight modifier"] += weight != mass
        return weight

    def ribs(self, own: Statement, thickness: float) -> float:
        """The concrete under a deck's or a ribbed slab's topping, as a thickness."""
        kind, rib = own.option("SLABTYPE"), "SLABRIB" if "SLABTYPE" in own.pairs else "DECKRIB"
        if kind not in ("RIBBED", "WAFFLE") and own.option("DECKTYPE") != "FILLED":
            return 0.0
        depth = own.number("OVERALLDEPTH") - thickness if kind else own.number("DECKRIBDEPTH", "RIBDEPTH")
        width = sum(own.number(f"{rib}WIDTH{end}", "RIBWIDTH") for end in ("TOP", "BOTTOM")) / 2
        first = own.number(f"{rib}SPACING", "RIBSPACING", "SLABRIBSPACING1", "SLABRIBSPACINGDIR1")
        spacings = [first, *[own.number("SLABRIBSPACING2", "SLABRIBSPACINGDIR2", default=first)] * (kind == "WAFFLE")]
        self.source.assumed["floors whose ribs add weight but no stiffness"] += bool(kind)
        return depth * (1 - math.prod(1 - min(width / max(spacing, 1e-9), 1) for spacing in spacings))

    def shell(self, assigned: Statement) -> Shell:
        source, own = self.source, self.source.named("SHELLPROP", assigned.text("SECTION"), assigned)
        kind, deck = own.option("MODELINGTYPE", "TYPE"), own.option("PROPTYPE") == "DECK"
        if kind == "LAYERED":
            raise own.error("is a layered shell, which fewall cannot import. Give it one thickness in ETABS.")
        material = self.material(
            own, "MATERIAL", "CONCMATERIAL" if "CONCMATERIAL" in own.pairs else "DECKMATERIAL", plate=True
        )
        keys = "WALLTHICKNESS", "SLABTHICKNESS", "TM", "DECKSLABDEPTH", "SLABDEPTH"
        thickness = own.number(*keys, default=0.0 if deck else None)
        solid = (thickness + self.ribs(own, thickness)) * (own.option("DECKTYPE") != "UNFILLED")
        sheet = own.number("DECKUNITWEIGHT", "WEIGHT", default=0.0) * source.force / source.length**2
        factor = self.weight_factor(own, assigned)
        weight = (solid * source.length * self.materials[material]["weight"] + sheet) * factor
        moments = [self.factor(key, own, assigned) for key in ("M11", "M22", "M12")]
        source.assumed["shells whose three bending modifiers are taken as one"] += len(set(moments)) > 1
        shears = {self.factor(key, own, assigned) for key in ("V13", "V23")}
        source.skipped["modifiers of a shell's transverse shear"] += bool(shears - {1, *moments})
        bends, depth = not deck and kind != "MEMBRANE", own.number("TB", default=thickness) / (thickness or 1)
        bending = (moments[1] if own.option("PROPTYPE") == "WALL" else (moments[0] + moments[1]) / 2) * depth**3
        in_plane = tuple(self.factor(key, own, assigned) * (kind != "PLATE") for key in ("F11", "F22", "F12"))
        source.assumed["one-way floors, whose load goes to the nearest support"] += any(
            (own.flag("ONEWAY"), own.flag("ONEWAYLOADDIST"), deck)
        )
        thickness, factor = round(thickness * source.length, 4), factor * solid / (thickness or 1)
        return Shell(material, thickness, weight, factor, bends, in_plane, bending * bends)
