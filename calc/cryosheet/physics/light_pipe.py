"""Thermal radiation down a tube whose wall reflects like a mirror, under a grey lid and past disc baffles.

The model is our own, and the tests compare it with a ray tracer. A mirror wall keeps each ray's closest approach to the
axis. A ray that passes outside the discs' radius once therefore passes every disc, and only the wall absorbs it.

These functions take numbers and arrays, but no spreadsheet cells. Any leading axes of an array are samples. The last
axis runs along the tube from its cold end, which is black. Distances are in diameters of the bore.
"""

from typing import NamedTuple

import numpy as np

from cryosheet.core.numeric import Array, Indices, Real, gauss_rule

_BLACK_TUBES, _RAY_CLASSES = 5, 10
_MEAN_SQUARE_CHORD = 0.75  # of diffuse rays in an open tube, in diameters
_STEEP_ENOUGH = 2.404  # 2·ζ(3), from the sum over the slopes at which a ray meets the wall at every disc
_Tubes = list[tuple[Array, Array]]  # each black tube's weight, and the factor by which distances shrink in it


class Lining(NamedTuple):
    """The emissivities inside a tube. `gap` is the share of the bore's area that is open round each disc's rim."""

    e_lid: Real
    e_wall: Real
    e_baffle: Real
    gap: Real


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
    discs = np.flatnonzero(baffles.reshape(-1, cells + 1).any(0))
    # The planes are the cold end, the middles of the cells, the lid, each disc's underside, and each disc's top.
    middles = (nodes[..., 1:] + nodes[..., :-1]) / 2
    places = np.concatenate([nodes[..., :1], middles, nodes[..., np.concatenate([[cells], discs, discs])]], -1)
    cell = np.concatenate([[0], np.arange(cells), [cells - 1], discs - 1, discs])
    tubes = _black_tubes(lining.e_wall)
    passed = _between_planes(tubes, places, baffles.cumsum(-1)[..., cell], nodes[..., -1], lining)
    _correct_own_cells(passed, _mean_transmission(tubes, np.diff(nodes) / 2))

    rises, faces = slice(1, cells + 1), slice(cells + 1, None)
    looks_down = np.arange(2 * discs.size + 1) <= discs.size
    sees = np.where(looks_down[:, None], cell <= cell[faces, None], cell >= cell[faces, None])
    # The light that meets a disc is the light that reaches its plane, less the light that gets past it.
    # This matrix takes that difference for each face. The first face is the lid's.
    solid = np.eye(looks_down.size)
    solid[1:, 1:] -= np.roll(np.eye(2 * discs.size), discs.size, 0)
    to_planes = (solid @ passed[..., faces, :]) * sees
    facing = sees[:, faces] & sees[:, faces].T & (looks_down[:, None] != looks_down)
    to_faces = np.maximum(solid @ passed[..., faces, faces] @ solid.T, 0) * facing
    area = np.maximum(np.diagonal(to_planes[..., faces], 0, -2, -1), 1e-12)
    reflectance = np.where(np.arange(looks_down.size) == 0, 1 - add_axis(lining.e_lid), 1 - add_axis(lining.e_baffle))
    # A face's radiosity differs from σT⁴ of its ring by what it reflects of the same difference in its irradiation.
    reflects = (reflectance / area)[..., None]
    excess = np.linalg.solve(np.eye(looks_down.size) + reflects * to_faces, -reflects * to_planes[..., rises])
    return passed[..., : cells + 1, rises] + np.swapaxes(to_planes[..., : cells + 1], -1, -2) @ excess


def _between_planes(tubes: _Tubes, places: Array, discs_below: Array, length: Array, lining: Lining) -> Array:
    """Return the share of diffuse light that gets from each plane to each other plane."""
    count = places.shape[-1]
    one, other = np.triu_indices(count, 1)
    distances = np.abs(places[..., one] - places[..., other])
    if discs_below.any():
        total = discs_below.max(-1)
        past = _past_discs(int(total.max()), length / (total + 1), tubes, lining)
        between = np.abs(discs_below[..., one] - discs_below[..., other]).astype(int)
        reflected, width, direct = (_take_last_axis(table, between) for table in past)
        shares = reflected * _transmission(tubes, distances / width) + direct
    else:
        shares = _transmission(tubes, distances)
    passed = np.ones((*shares.shape[:-1], count, count))
    passed[..., one, other] = passed[..., other, one] = shares
    return passed


def _take_last_axis(table: Array, indices: Indices) -> Array:
    """Index the last axis of a table, where either the table or the indices may have samples."""
    if indices.ndim == 1:
        return table[..., indices]
    samples = np.broadcast_shapes(table.shape[:-1], indices.shape[:-1])
    table = np.broadcast_to(table, (*samples, table.shape[-1]))
    return np.take_along_axis(table, np.broadcast_to(indices, (*samples, indices.shape[-1])), -1)


def _past_discs(most: int, spacing: Array, tubes: _Tubes, lining: Lining) -> _PastDiscs:
    """Sum the light that passes up to `most` discs over classes of rays, each with one closest approach to the axis.

    Seen along the axis, a ray runs along equal chords of the bore. A disc covers the middle of each chord, or none.
    """
    weight, chord, covered = (values[..., None, :] for values in _ray_classes(lining.gap))
    clear, spacing, e_wall = 1 - covered / chord, add_axis(spacing)[..., None], add_axis(lining.e_wall)[..., None]
    discs = np.arange(1, most + 1)[:, None]
    spans = np.maximum(discs - 1, 1)
    unabsorbed = sum(w[..., None] * _within_slope(chord / (discs * spacing * shrink[..., None])) for w, shrink in tubes)

    # A ray that is steep enough may dodge the discs by meeting the wall at each. The discs are evenly spaced, so a ray
    # that dodges two is likely to dodge more: the share falls as 1/n, and not as a power of the clearance.
    steep = 1 / (1 + (covered / spacing) ** 2 / _STEEP_ENOUGH)
    in_step = clear**2 / (1 + (spans - 1) * (1 - clear**4))
    most_left = np.maximum((1 - e_wall) ** (discs * (1 - clear)), 1e-100)
    dodging = in_step * steep / (1 + unabsorbed * (1 / most_left - 1))
    passing = weight * np.where(discs == 1, clear, dodging) * unabsorbed + 1e-300
    width = np.sqrt((passing * chord**2).sum(-1) / passing.sum(-1) / _MEAN_SQUARE_CHORD)
    reflected = passing.sum(-1) / _transmission(tubes, discs[:, 0] * spacing[..., 0] / width)

    slope = clear * chord / (spans * spacing)
    stays = (1 - e_wall) * _within_slope(slope) + e_wall * _within_slope(slope / 2)
    direct = (weight * clear * stays * (1 - clear**4) * (discs > 1)).sum(-1)
    # With no disc in the way, all the light is in the reflected share, in a tube of the full width.
    return _PastDiscs(np.insert(reflected, 0, 1.0, -1), np.insert(width, 0, 1.0, -1), np.insert(direct, 0, 0.0, -1))


def _ray_classes(gap: Real) -> tuple[Array, Array, Array]:
    """Return each class's share of diffuse light, its chord of the bore, and the length of chord that a disc covers.

    The first half of the classes miss the discs altogether.
    """
    nodes, weights = gauss_rule(_RAY_CLASSES)
    gap = np.clip(add_axis(gap), 1e-12, 1)
    rim, radius = np.arcsin(np.sqrt(gap)), np.sqrt(1 - gap)
    skimming = np.sin(rim * nodes)
    covered = radius * np.sin(np.pi / 2 * nodes**2)
    crossing = np.sqrt(gap + covered**2)
    shares = [4 / np.pi * rim * weights * skimming**2, 4 * nodes * weights * crossing * covered]
    chords, covers = [skimming, crossing], [np.zeros_like(covered), covered]
    return np.concatenate(shares, -1), np.concatenate(chords, -1), np.concatenate(covers, -1)


def _within_slope(slope: Array) -> Array:
    """Return the share of diffuse light that stays in a slot whose width is `slope` times its length."""
    slope = np.maximum(slope, 1e-6)
    return 1 - np.arctan(slope) / slope


def _transmission(tubes: _Tubes, diameters: Array) -> Real:
    """Return the share of diffuse light that gets this far along an open tube.

    Summed over its reflections it is ε²·Σ n·(1 − ε)ⁿ⁻¹·F(x/n), where F is the view factor between a tube's ends.
    """
    return sum(weight * _root_view_factor(diameters * shrink) ** 2 for weight, shrink in tubes)


def _mean_transmission(tubes: _Tubes, diameters: Array) -> Real:
    """Return the mean of `_transmission` over all distances up to this one."""
    roots = ((weight, _root_view_factor(diameters * shrink)) for weight, shrink in tubes)
    return sum(weight * z / (1 + z) * (4 + z + z * z) / 3 for weight, z in roots)


def _root_view_factor(diameters: Array) -> Array:
    """Return the root of `apertures.disc_view_factor` for equal discs, at a third of its cost."""
    return 1 / (np.sqrt(1 + diameters * diameters) + diameters)


def _black_tubes(e_wall: Real) -> _Tubes:
    """Return a few wider, black tubes that together pass the same light: Gauss's rule for the sum over reflections."""
    reflected, n = 1 - add_axis(e_wall)[..., None], np.arange(_BLACK_TUBES)
    jacobi_matrix = np.diag(n) * (1 + reflected) + np.eye(n.size) + np.diag(n[1:], -1) * reflected**0.5
    stretch, vectors = np.linalg.eigh(jacobi_matrix)
    weights, shrinks = vectors[..., 0, :] ** 2 * stretch, add_axis(e_wall) / stretch
    return [(weights[..., i, None], shrinks[..., i, None]) for i in n]


def _correct_own_cells(passed: Array, mean: Array) -> None:
    """Spread a long cell's rise along the cell, so that less reaches its middle, but let no ring cool a colder ring."""
    own = np.arange(2, mean.shape[-1])
    least = passed[..., own, own + 1] + passed[..., own, own - 1] - passed[..., own - 1, own + 1]
    passed[..., own, own] = np.maximum(mean[..., 1:-1], least)
