"""Thermal radiation down a tube whose wall reflects like a mirror, under a grey lid and past disc baffles.

The model is our own, and the tests compare it with a ray tracer. A mirror wall keeps each ray's closest approach to the
axis. A ray that passes outside the discs' radius once therefore passes every disc, and only the wall absorbs it.

The work has three steps:

1. `_EquivalentTubes` gives the share of diffuse light that gets any distance along an open tube.
2. `_between_planes` gives that share between any two cross-sections, with `_past_discs` for the discs between them.
3. `ring_exchange` sums the flux as if the lid and the discs were black, and `_reflected_flux` adds what they reflect.

These functions take numbers and arrays, but no spreadsheet cells. Any leading axes of an array are samples. The last
axis runs along the tube from its cold end, which is black. Distances are in diameters of the bore.
"""

from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array, Indices, Real, gauss_rule

_BLACK_TUBES, _RAY_CLASSES = 5, 10  # the orders of two Gauss rules
_MEAN_SQUARE_CHORD = 0.75  # of diffuse rays in an open tube, in diameters
_STEEP_ENOUGH = 2.404  # 2·ζ(3), from the sum over the slopes at which a ray meets the wall at every disc


class Lining(NamedTuple):
    """The emissivities inside a tube. `gap` is the share of the bore's area that is open round each disc's rim."""

    e_lid: Real
    e_wall: Real
    e_baffle: Real
    gap: Real


class _EquivalentTubes:
    """A few wider tubes with black walls, which together pass the same light as one tube with a mirror wall.

    Summed over its reflections, the share that gets a distance x is ε²·Σ n·(1 − ε)ⁿ⁻¹·F(x/n), where F is the view
    factor between the ends of a tube. Gauss's rule turns that endless sum into Σ weight·F(x·shrink) over a few `terms`.
    """

    def __init__(self, e_wall: Real) -> None:
        # Golub and Welsch's method, for the weights ε·(1 − ε)ⁿ⁻¹ and the variable ε·n. The rule's nodes are the
        # eigenvalues of a tridiagonal matrix, of which `eigh` reads only the lower half.
        reflectance, k = 1 - add_axis(e_wall)[..., None], np.arange(_BLACK_TUBES)
        matrix = np.diag(k) * (1 + reflectance) + np.eye(k.size) + np.diag(k[1:], -1) * reflectance**0.5
        nodes, vectors = np.linalg.eigh(matrix)
        weights, shrinks = vectors[..., 0, :] ** 2 * nodes, add_axis(e_wall) / nodes
        self.terms = [(weights[..., i, None], shrinks[..., i, None]) for i in k]

    def transmission(self, distance: Array) -> Real:
        """Return the share of diffuse light that gets this far along the open tube."""
        return sum(weight * _root_view_factor(distance * shrink) ** 2 for weight, shrink in self.terms)

    def mean_transmission(self, distance: Array) -> Real:
        """Return the mean of `transmission` over all distances up to this one, by the exact integral of F."""
        roots = ((weight, _root_view_factor(distance * shrink)) for weight, shrink in self.terms)
        return sum(weight * z / (1 + z) * (4 + z + z * z) / 3 for weight, z in roots)


class _Planes(NamedTuple):
    """The cross-sections between which light is followed: the `position` of each, and the `cell` that it lies in.

    First come the cold end and the middle of each cell, where the flux is wanted. Then come the grey "faces": the lid,
    the underside at each node that has discs, and the top at each such node. An underside counts as in the cell below.
    """

    position: Array
    cell: Indices
    disc_nodes: int


class _Rays(NamedTuple):
    """Classes of rays along the last axis, each with one closest approach to the tube's axis.

    Seen along the axis, a ray runs along equal chords of the bore, and a disc covers the middle of each chord, or none
    of it. Each class has its `share` of diffuse light, the length of its `chord`, and the length that is `covered`.
    """

    share: Array
    chord: Array
    covered: Array

    @property
    def clear(self) -> Array:
        """The share of each chord that a disc leaves open."""
        return 1 - self.covered / self.chord


class _PastDiscs(NamedTuple):
    """The light that passes 0, 1, 2... discs, along the last axis.

    The `reflected` share is then weakened as in an open tube of the given `width`, a share of the bore. The `direct`
    share runs so nearly along the axis that it stays in the clearance from the first disc to the last.
    """

    reflected: Array
    width: Array
    direct: Array


def add_axis(value: Real) -> Array:
    """Add the axis that runs along the tube to a value that is the same everywhere.

    >>> add_axis([1, 2]).shape
    (2, 1)
    """
    return np.asarray(value, dtype=float)[..., None]


def ring_exchange(nodes: Array, baffles: Array, lining: Lining) -> Array:
    """Return the matrix that turns the rise in σT⁴ across each cell into the net downward flux, per area of bore.

    The first row is for the cold end, and the others are for the middle of each cell. `baffles` counts the discs at
    each of the `nodes`; they are taken as evenly spaced. The wall is a ring round each node, and a disc is at the
    temperature of its ring.

    A black tube that is ten diameters long passes the view factor between its ends:

    >>> round(float(ring_exchange(np.array([0, 5, 10 - 1e-9, 10]), np.zeros(4), Lining(1, 1, 1, 1))[0, -1]), 5)
    0.00249
    """
    cells = nodes.shape[-1] - 1
    tubes, planes = _EquivalentTubes(lining.e_wall), _planes(nodes, baffles)
    discs_below = baffles.cumsum(-1)[..., planes.cell]
    passed = _between_planes(tubes, planes.position, discs_below, nodes[..., -1], lining)
    _correct_own_cells(passed, tubes.mean_transmission(np.diff(nodes) / 2))
    # A rise in σT⁴ at one plane adds to the flux at another by the share of light that passes between the two.
    return passed[..., : cells + 1, 1 : cells + 1] + _reflected_flux(passed, planes, cells, lining)


def _planes(nodes: Array, baffles: Array) -> _Planes:
    cells = nodes.shape[-1] - 1
    discs = np.flatnonzero(baffles.reshape(-1, cells + 1).any(0))  # the nodes that have a disc in any sample
    middles = (nodes[..., 1:] + nodes[..., :-1]) / 2
    position = np.concatenate([nodes[..., :1], middles, nodes[..., -1:], nodes[..., discs], nodes[..., discs]], -1)
    cell = np.concatenate([[0], np.arange(cells), [cells - 1], discs - 1, discs])
    return _Planes(position, cell, discs.size)


def _reflected_flux(passed: Array, planes: _Planes, cells: int, lining: Lining) -> Array:
    """Return what the reflections of the lid and the discs add to the matrix of `ring_exchange` (radiosity method)."""
    wanted, middles, faces = slice(cells + 1), slice(1, cells + 1), slice(cells + 1, None)
    face = np.arange(1 + 2 * planes.disc_nodes)
    is_lid, looks_down = face == 0, face <= planes.disc_nodes

    # Whether each face (a row) is turned towards each plane (a column), and whether two faces are turned to each other.
    own_cell = planes.cell[faces, None]
    sees = np.where(looks_down[:, None], planes.cell <= own_cell, planes.cell >= own_cell)
    are_facing = sees[:, faces] & sees[:, faces].T & (looks_down[:, None] != looks_down)

    # The light that strikes a disc is that which reaches the face's own plane, less that which reaches the plane of
    # the disc's other face. The matrix `strikes` takes this difference. Nothing gets past the lid.
    strikes = np.eye(face.size)
    undersides, tops = face[looks_down & ~is_lid], face[~looks_down]
    strikes[undersides, tops] = strikes[tops, undersides] = -1
    face_to_plane = (strikes @ passed[..., faces, :]) * sees
    face_to_face = np.maximum(strikes @ passed[..., faces, faces] @ strikes.T, 0) * are_facing
    area = np.maximum(np.diagonal(face_to_plane[..., faces], axis1=-2, axis2=-1), 1e-12)  # as a share of the bore

    # A face's radiosity exceeds σT⁴ of its ring by what the face reflects of the same excess in its irradiation.
    # Counted as a downward flux, excess = −(ρ/area)·(face_to_plane·rises + face_to_face·excess).
    reflectance = 1 - np.where(is_lid, add_axis(lining.e_lid), add_axis(lining.e_baffle))
    reflects = (reflectance / area)[..., None]
    excess = np.linalg.solve(np.eye(face.size) + reflects * face_to_face, -reflects * face_to_plane[..., middles])
    return np.swapaxes(face_to_plane[..., wanted], -1, -2) @ excess


def _between_planes(
    tubes: _EquivalentTubes, position: Array, discs_below: Array, length: Array, lining: Lining
) -> Array:
    """Return the share of diffuse light that gets from each plane to each other plane, as a symmetric matrix."""
    count = position.shape[-1]
    one, other = np.triu_indices(count, 1)
    distances = np.abs(position[..., one] - position[..., other])
    if discs_below.any():
        all_discs = discs_below.max(-1)
        past = _past_discs(int(all_discs.max()), length / (all_discs + 1), tubes, lining)
        discs_between = np.abs(discs_below[..., one] - discs_below[..., other]).astype(int)
        reflected, width, direct = (_take_last_axis(table, discs_between) for table in past)
        shares = reflected * tubes.transmission(distances / width) + direct
    else:
        shares = tubes.transmission(distances)
    passed = np.ones((*shares.shape[:-1], count, count))
    passed[..., one, other] = passed[..., other, one] = shares
    return passed


def _correct_own_cells(passed: Array, mean_transmission: Array) -> None:
    """Lower the share of each inner cell's own rise that reaches the cell's middle, from 1 to its mean over the cell.

    The share stays high enough that no ring of the wall takes heat from a colder ring.
    """
    own = np.arange(2, mean_transmission.shape[-1])  # the planes at the middles of all cells but the first and last
    below, above = own - 1, own + 1
    least = passed[..., own, above] + passed[..., own, below] - passed[..., below, above]
    passed[..., own, own] = np.maximum(mean_transmission[..., 1:-1], least)


def _past_discs(most: int, spacing: Array, tubes: _EquivalentTubes, lining: Lining) -> _PastDiscs:
    """Return the light that passes up to `most` discs, summed over the classes of rays.

    The arrays here have a row for each number of discs, and a column for each class of rays.
    """
    rays = _Rays(*(values[..., None, :] for values in _ray_classes(lining.gap)))
    discs = np.arange(1, most + 1)[:, None]
    spacing, e_wall = add_axis(spacing)[..., None], add_axis(lining.e_wall)[..., None]
    # This much of each class would get as far as so many discs reach, if the discs were not there.
    unabsorbed = sum(
        weight[..., None] * _slot_transmission(rays.chord / (discs * spacing * shrink[..., None]))
        for weight, shrink in tubes.terms
    )
    passing = rays.share * _dodging_share(rays, discs, spacing, e_wall, unabsorbed) * unabsorbed + 1e-300
    # The light that is left runs along short chords near the wall, so it fades as it would in a narrower tube.
    width = np.sqrt((passing * rays.chord**2).sum(-1) / passing.sum(-1) / _MEAN_SQUARE_CHORD)
    reflected = passing.sum(-1) / tubes.transmission(discs[:, 0] * spacing[..., 0] / width)
    direct = _direct_light(rays, discs, spacing, e_wall).sum(-1)
    # With no disc in the way, all the light is in the reflected share, in a tube of the full width.
    return _PastDiscs(np.insert(reflected, 0, 1.0, -1), np.insert(width, 0, 1.0, -1), np.insert(direct, 0, 0.0, -1))


def _dodging_share(rays: _Rays, discs: Indices, spacing: Array, e_wall: Array, unabsorbed: Array) -> Array:
    """Return the share of the `unabsorbed` rays that miss so many discs, by being near the wall at each disc."""
    clear = rays.clear
    # Only a ray that is steep enough can cross the covered part of its chord between one disc and the next.
    steep_enough = 1 / (1 + (rays.covered / spacing) ** 2 / _STEEP_ENOUGH)
    # The discs are evenly spaced, so a ray that misses two is likely to miss more. The share therefore falls as 1/n,
    # and not as a power of the clearance.
    in_step = clear**2 / (1 + np.maximum(discs - 2, 0) * (1 - clear**4))
    # Such a ray meets the wall about once for each disc that it dodges, and no more than this is then left of it.
    most_left = np.maximum((1 - e_wall) ** (discs * (1 - clear)), 1e-100)
    past_several = in_step * steep_enough / (1 + unabsorbed * (1 / most_left - 1))
    return np.where(discs == 1, clear, past_several)


def _direct_light(rays: _Rays, discs: Indices, spacing: Array, e_wall: Array) -> Array:
    """Return the light that stays in the clearance from the first of two or more discs to the last."""
    clear = rays.clear
    slot = clear * rays.chord / (np.maximum(discs - 1, 1) * spacing)
    # A mirror wall joins the clear ends of two chords into one slot. Beside a black wall, the slot is half as wide.
    stays = (1 - e_wall) * _slot_transmission(slot) + e_wall * _slot_transmission(slot / 2)
    # The factor 1 − clear⁴ leaves out the classes that no disc covers, which `_dodging_share` counts in full.
    return rays.share * clear * stays * (1 - clear**4) * (discs > 1)


def _ray_classes(gap: Real) -> _Rays:
    """Return the classes of rays: first those that pass outside the discs, and then those that cross the discs.

    In a bore of radius 1, the rays whose closest approach is b have a share (4/π)·√(1 − b²)·db of the light. Their
    chord is √(1 − b²) diameters. Each of the two ranges of b has its own Gauss rule, in a variable u from 0 to 1.
    """
    u, weights = gauss_rule(_RAY_CLASSES)
    gap = np.clip(add_axis(gap), 1e-12, 1)
    # Outside the discs, b = cos(rim_angle·u).
    rim_angle = np.arcsin(np.sqrt(gap))
    chord = np.sin(rim_angle * u)
    outside = _Rays(4 / np.pi * rim_angle * weights * chord**2, chord, np.zeros_like(chord))
    # Across the discs, b = disc_radius·cos(π·u²/2).
    disc_radius = np.sqrt(1 - gap)
    covered = disc_radius * np.sin(np.pi / 2 * u**2)
    chord = np.sqrt(gap + covered**2)
    across = _Rays(4 * u * weights * chord * covered, chord, covered)
    return _Rays(*(np.concatenate(both, -1) for both in zip(outside, across, strict=True)))


def _slot_transmission(width_over_length: Array) -> Array:
    """Return the share of diffuse light that stays within a slot of these proportions."""
    ratio = np.maximum(width_over_length, 1e-6)
    return 1 - np.arctan(ratio) / ratio


def _root_view_factor(distance: Array) -> Array:
    """Return the root of `apertures.disc_view_factor` for equal discs, at a third of its cost."""
    return 1 / (np.sqrt(1 + distance * distance) + distance)


def _take_last_axis(table: Array, indices: Indices) -> Array:
    """Index the last axis of a table, where either the table or the indices may have samples."""
    if indices.ndim == 1:
        return table[..., indices]
    samples = np.broadcast_shapes(table.shape[:-1], indices.shape[:-1])
    table = np.broadcast_to(table, (*samples, table.shape[-1]))
    return np.take_along_axis(table, np.broadcast_to(indices, (*samples, indices.shape[-1])), -1)
