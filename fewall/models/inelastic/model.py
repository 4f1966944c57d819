"""A building ready to be pushed and shaken."""

from __future__ import annotations

from functools import cached_property

import numpy as np
from scipy import sparse

from fewall.arrays import Bools, Floats, Ints
from fewall.case.building.schema import BuildingCase
from fewall.case.stage_loads import Load
from fewall.case.stages import Lateral, Pressure
from fewall.elements.workers import Workers
from fewall.mesh.building.layers import Layers
from fewall.mesh.building.mesh import sizes_for_a_run
from fewall.mesh.building.parts import Parts
from fewall.mesh.imperfection import amplitude
from fewall.models.building.model import BuildingModel
from fewall.models.building.sections import elastic_bars
from fewall.models.building.stiffness import assembled
from fewall.models.inelastic import elastic, sheets
from fewall.models.inelastic.bar_walls import BarWall
from fewall.models.inelastic.floors import BuildingFloors, BuildingMasses
from fewall.models.inelastic.links import groups_of
from fewall.models.inelastic.members import Members
from fewall.models.inelastic.nodes import Nodes, floor_of_nodes
from fewall.models.inelastic.plates import plates_of, torsion_ties
from fewall.models.inelastic.roles import Roles
from fewall.models.inelastic.weights import Weights
from fewall.models.model import Model, Top
from fewall.models.wall.model import LAWS, refuse_stress_blocks
from fewall.solver.constraints import IN_PLAN, Constraints
from fewall.solver.structure import Group, Structure

NO_MASS = "has no mass above its base. Give the floors a dead load, or the case seismic.weights."


def weighed_model(case: BuildingCase) -> tuple[BuildingModel, Weights]:
    """The mesh of a run, with its floors and its loads."""
    parts = Parts(case)
    linear = BuildingModel(parts, sizes=sizes_for_a_run(parts))
    if not len(linear.bodies.all) or linear.bodies.storeys[-1] != parts.count:
        raise case.error(
            ("building", "floors"), "leave the top storey without one, so nothing there can be pushed. Add it."
        )
    if case.earthquakes and not linear.bodies.weights.sum() > 0:
        raise case.error(("building",), NO_MASS)
    return linear, Weights(linear)


class InelasticBuilding(Model):
    """Its axes are the case's. The first displacement of a membrane's node lies along its wall."""

    case: BuildingCase
    floors: BuildingFloors
    bearings: Floats

    def __init__(self, case: BuildingCase, threads: int = 1) -> None:
        refuse_stress_blocks(case)
        self.linear, self.weights = weighed_model(case)
        super().__init__(self.weights.case)
        mesh, held, body_of = self.linear.mesh, self.linear.held, floor_of_nodes(self.linear)
        self.mesh, self.roles, self.geometric = mesh, Roles(mesh, held), case.analysis.geometry == "nonlinear"
        self.layers, self.flats = Layers(mesh, self.roles.layered, held), self.roles.flats(body_of)
        self.weights.centre(self.layers)
        self.imperfection = amplitude(case, max(case.building.storeys)) * self.roles.layered.any()
        bowed = self.layers.nodes + (self.imperfection * self.layers.bow() if self.imperfection else 0.0)
        self.nodes, self.bars = Nodes(self.linear, bowed, body_of), elastic_bars(mesh)
        self.bar_walls = [BarWall(mesh, k, self.nodes) for k in self.roles.bar_walls]
        self.members, self.holds = Members(mesh, self.bars, self.nodes), self.held_floors()
        self.places, self.supported = np.array(self.nodes.places), np.array(self.nodes.supported)
        self.base, self.bearings = self.places[self.nodes.ground], np.zeros(len(self.places))
        self.assumptions["laws"] = LAWS
        groups, constant = self.build(threads), self.elastic_stiffness()
        self.used = self.resisted(groups, constant)
        self.floors = BuildingFloors(self.nodes, self.linear.bodies, self.tops(), self.sinking())
        weights = self.linear.bodies.weights[self.floors.order]
        self.masses, self.gravity = weights if weights.sum() > 0 else np.ones(len(weights)), self.unit_gravity()
        self.leaning = self.weights.leaning(self.nodes)
        groups += [*filter(None, [self.leaning]), *self.shaken()]
        workers = Workers(sum(len(group.dofs) for group in groups), threads)
        self.structure = Structure(
            self.places, groups, self.geometric, workers, constant=constant, border=self.nodes.leaders
        )
        self.elastic = not (self.roles.layered.any() or self.slabs or any(own.steel.size for own, _ in self.links))
        self.modes = {angle: self.first_mode(angle)[0] for angle in dict.fromkeys(self.angles)}
        for stage in case.stages:
            if isinstance(stage, Lateral):
                self.pattern(stage)  # refuses a force without a floor, before any file is moved

    def held_floors(self) -> Ints:
        """A support on a rigid floor holds it through stiff springs. Returns their pairs of displacements."""
        nodes, pairs = self.nodes, []
        for node in [k for k in nodes.supported if nodes.body_of[k] >= 0 and nodes.held[k][list(IN_PLAN)].any()]:
            anchor = nodes.support(nodes.places[node], tuple(range(6)))
            pairs += [(6 * node + k, 6 * anchor + k) for k in IN_PLAN if nodes.held[node][k]]
        return np.array(pairs, np.int64).reshape(-1, 2)

    def build(self, threads: int) -> list[Group]:
        mesh, layers, roles, places = self.mesh, self.layers, self.roles, self.places
        flat, busy = np.zeros(len(mesh.quads), bool), np.zeros(len(places), bool)
        for own in self.flats:
            flat[own.quads], self.bearings[layers.quads[own.quads]], self.bearings[mesh.quads[own.quads]] = (
                True,
                own.bearing,
                own.bearing,
            )
        self.membrane_nodes = np.union1d(layers.quads[flat], mesh.quads[flat])
        self.linear_quads = np.flatnonzero(roles.elastic & (not self.geometric))
        busy[mesh.pieces] = busy[mesh.triangles] = busy[layers.quads[self.linear_quads]] = True
        shelled = np.flatnonzero((roles.layered & ~flat) | (roles.elastic & self.geometric))
        self.walls = (
            [sheets.membranes(layers, np.flatnonzero(flat), places, self.bearings, threads)] if self.flats else []
        )
        self.walls += [sheets.shell_walls(layers, shelled, places, busy, threads)] if len(shelled) else []
        self.with_bars = np.array([bool(deck.spec.slab and deck.spec.slab.bars) for deck in mesh.parts.decks], bool)[
            mesh.deck_of
        ]
        self.slabs = (
            [sheets.layered_slabs(mesh, np.flatnonzero(self.with_bars), places, threads)]
            if self.with_bars.any()
            else []
        )
        self.plates = plates_of(layers, self.flats, self.nodes, self.weights.nodal) if self.flats else None
        links = [*self.members.links, *(link for wall in self.bar_walls for link in wall.links)]
        self.links = groups_of(links, places, np.array(self.nodes.body_of), self.nodes.ground, threads)
        groups: list[Group | None] = [part for own in (*self.walls, *self.slabs) for part in (own.shells, own.joints)]
        return list(filter(None, [*groups, self.plates, *(own for own, _ in self.links)]))

    @cached_property
    def in_plane(self) -> sparse.csr_array:
        """From the displacements to those in the case's axes, without a membrane's movement out of its plane."""
        own, size = self.membrane_nodes, 6 * len(self.places)
        others = np.setdiff1d(np.arange(size), 6 * own[:, None] + np.arange(2))
        values = np.concatenate([np.ones(len(others)), np.cos(self.bearings[own]), np.sin(self.bearings[own])])
        at = np.concatenate([others, 6 * own, 6 * own + 1]), np.concatenate([others, 6 * own, 6 * own])
        return sparse.csr_array((values, at), shape=(size, size))

    def elastic_stiffness(self) -> sparse.csr_array | None:
        mesh, size = self.mesh, 6 * len(self.places)
        ties = elastic.tie_strains(mesh, self.bars, np.unique(mesh.quads[self.roles.bar]), size) @ self.in_plane
        ties = sparse.vstack([ties, torsion_ties(self.layers, self.flats, self.nodes)], format="csr")
        total = assembled(*elastic.wall_matrices(mesh, self.linear_quads), self.layers.quads[self.linear_quads], size)
        total += elastic.slab_stiffness(mesh, np.flatnonzero(~self.with_bars), np.array(self.nodes.body_of) >= 0, size)
        pinned = self.layers.doubled[
            ~self.linear.held[self.layers.doubled].all(axis=1) & (mesh.nodes[self.layers.doubled, 2] == 0)
        ]
        loose = np.union1d(np.array([link.nodes for link in self.members.links], np.int64), pinned)
        total += ties.T @ ties + elastic.spins(loose, size) + elastic.holds(self.holds, size)
        return sparse.csr_array(total) if total.nnz else None

    def resisted(self, groups: list[Group], constant: sparse.csr_array | None) -> Bools:
        """(nodes, 6): the displacements that an element reads."""
        used = np.zeros(6 * len(self.places), bool) if constant is None else constant.diagonal() > 0
        for group in groups:
            used[group.dofs] = True
        return used.reshape(-1, 6)

    def tops(self) -> list[Ints]:
        """The nodes at the head of each wall, and of each stack of columns."""
        mesh, found = self.mesh, [np.array(wall.floors[-1:]) for wall in self.bar_walls]
        for number in np.unique(mesh.wall_of[~self.roles.bar]):
            nodes = np.unique(mesh.quads[mesh.wall_of == number])
            found.append(nodes[mesh.nodes[nodes, 2] == mesh.nodes[nodes, 2].max()])
        columns = mesh.pieces[np.array([bar.kind == "column" for bar in mesh.parts.bars], bool)[mesh.bar_of]]
        feet, heads = np.take_along_axis(columns, np.argsort(mesh.nodes[columns, 2]), 1).T
        return found + [np.array([k]) for k in np.setdiff1d(heads, feet) if mesh.nodes[k, 2] > 0]

    def sinking(self) -> Ints:
        free = self.used[:, 2] & ~np.array(self.nodes.held)[:, 2]
        for _, followers in self.nodes.arms:
            free[followers] = False
        return np.flatnonzero(free)

    def unit_gravity(self) -> Floats:
        """A bar wall takes the loads of its mesh at the nearest floor. The ground takes what is not carried."""
        loads, nodal = np.zeros((len(self.places), 6)), self.weights.nodal
        loads[: len(nodal), 2], loads[self.nodes.ground, 2] = -nodal, -self.weights.uncarried[:, 3].sum()
        for wall in self.bar_walls:
            floors = np.array(wall.floors)
            nearest = floors[np.abs(self.places[wall.own, 2:] - self.places[floors, 2]).argmin(axis=1)]
            forces, loads[wall.own] = loads[wall.own, :3], 0.0
            np.add.at(
                loads, nearest, np.hstack([forces, np.cross(self.places[wall.own] - self.places[nearest], forces)])
            )
        if self.case.axial and not self.weights.total > 0:
            raise self.case.error(
                ("stages",), "give an axial load, but the building has no loads to share it by. Add them."
            )
        return loads.ravel() / (self.weights.total or 1.0)

    def lump(self) -> BuildingMasses:
        return BuildingMasses(self.case, self.floors, self.gravity)

    def constraints(self, angle: float, top: Top) -> Constraints:
        constraints = self.nodes.constraints(angle, self.used, self.bearings)
        if top == "held":
            constraints.fix(self.floors.top, [0])
        for sheet in self.walls:
            constraints.undrill(*sheet.undrilled)
        return constraints

    def pattern(self, stage: Lateral | Pressure | Load) -> Floats:
        """A named pattern is that of the accelerations. A storey's floors share its force as their masses do."""
        assert isinstance(stage, Lateral)  # the case refuses the others
        floors, angle, pattern = self.floors, self.angle(stage.direction), stage.pattern or "mode"
        if isinstance(pattern, list):
            if missing := [k for k, force in enumerate(pattern, 1) if force and k not in floors.storeys]:
                raise self.case.error(
                    ("stages",), f"give a force to storey {missing[0]}, which has no floor. Make it 0."
                )
            masses = self.masses + 1e-9 * self.masses.max()
            forces = (
                np.array(pattern)[floors.storeys - 1] * masses / np.bincount(floors.storeys, masses)[floors.storeys]
            )
        else:
            shapes = {"mode": self.modes[angle], "triangular": floors.heights, "uniform": 1.0}
            forces = 1.0 * (floors.leaders == floors.top) if pattern == "top" else self.masses * shapes[pattern]
        return floors.along(angle, forces / forces.sum())

    def gravity_steps(self, change: float) -> int:
        return super().gravity_steps(change) if change else 1

    def weigh(self, axial: float) -> None:
        if self.leaning:
            self.leaning.axial = axial
