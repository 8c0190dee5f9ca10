"""Registers the pairs of tests/submaps/pairs.c by Open3D's point-to-plane ICP, in several set-ups.

It is given every help that costs it no time: only the points near the overlap, and clouds about their own middle.
Usage: open3d_peer.py FOLDER, where pairs.json lies. It prints a line of JSON for each set-up.
"""

import json
import sys
import time
from pathlib import Path

import numpy as np
from scipy.spatial import cKDTree

# The voxel that the clouds are thinned to, or 0, and the furthest that a point's partner may be, in metres.
SET_UPS = [(0, 0.5), (0.75, 0.75), (1.5, 1.5)]
NEIGHBOURS = 12
ROUNDS = 2


def matrix_of(pose):
    x, y, angle = pose
    cosine, sine = np.cos(angle), np.sin(angle)
    return np.array([[cosine, -sine, 0, x], [sine, cosine, 0, y], [0, 0, 1, 0], [0, 0, 0, 1]])


def moved(points, matrix):
    return points @ matrix[:3, :3].T + matrix[:3, 3]


def near(points, others, distance):
    return cKDTree(others[:, :2]).query(points[:, :2], distance_upper_bound=distance)[0] < distance


def load_overlap(folder, pair):
    """The earlier cloud around the overlap, and the part of the later one that lies on it."""
    earlier, later = (
        np.fromfile(folder / f"{i}.xyz", np.float32).reshape(-1, 3).astype(float) for i in pair["clouds"]
    )
    level = [0, 0, earlier[:, 2].mean()]
    placed = moved(later, matrix_of(pair["guess"]))
    return earlier[near(earlier, placed, 2)] - level, later[near(placed, earlier, 0.5)] - level


def level_error(later, matrix, pair):
    """The root mean square of the level distances of the overlap's points from their true places."""
    return np.sqrt(
        np.mean(np.sum((moved(later, matrix) - moved(later, matrix_of(pair["truth"])))[:, :2] ** 2, axis=1))
    )


def register(earlier, later, guess, voxel, distance):
    """The pose, the seconds in all, and those of the ICP alone."""
    import open3d

    methods = open3d.pipelines.registration
    target, source = (
        open3d.geometry.PointCloud(open3d.utility.Vector3dVector(cloud)) for cloud in (earlier, later)
    )
    start = time.perf_counter()
    if voxel:
        target, source = target.voxel_down_sample(voxel), source.voxel_down_sample(voxel)
    target.estimate_normals(open3d.geometry.KDTreeSearchParamKNN(NEIGHBOURS))
    prepared = time.perf_counter()
    result = methods.registration_icp(
        source,
        target,
        distance,
        guess,
        methods.TransformationEstimationPointToPlane(methods.CauchyLoss(0.1)),
        methods.ICPConvergenceCriteria(relative_fitness=1e-3, relative_rmse=1e-4, max_iteration=20),
    )
    end = time.perf_counter()
    return result.transformation, end - start, end - prepared


def main(folder):
    pairs = json.loads((folder / "pairs.json").read_text())
    overlaps = [load_overlap(folder, pair) for pair in pairs]
    for voxel, distance in SET_UPS:
        errors, seconds = [], np.zeros(2)
        for pair, (earlier, later) in zip(pairs, overlaps, strict=True):
            runs = [register(earlier, later, matrix_of(pair["guess"]), voxel, distance) for _ in range(ROUNDS)]
            errors.append(level_error(later, runs[0][0], pair))
            seconds += np.min([run[1:] for run in runs], axis=0)
        print(json.dumps({"voxel": voxel, "errors": errors, "seconds": seconds[0], "icp_seconds": seconds[1]}))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
