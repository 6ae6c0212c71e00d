"""PyTorch's side of the trial: energy tests in double precision, from host memory to host memory.

The arguments are "gpu" or "any", and then "samples,features,metric,draws" for each test.
"""

import sys
import time

try:
    import numpy
    import torch
except ModuleNotFoundError as missing:
    print(f"not compared: {missing.name} is not installed for {sys.executable}")
    sys.exit()

BATCH = 10_000
POWERS = {"manhattan": 1.0, "lp:1.7": 1.7}


def distances(x: torch.Tensor, metric: str) -> torch.Tensor:
    """Takes PyTorch's quickest route: a matrix product, or else each pair only once."""
    if metric == "euclidean":
        gram = x @ x.T
        norms = gram.diagonal()
        return (norms[:, None] + norms - 2 * gram).clamp_(min=0).sqrt_()
    upper = x.new_zeros(len(x), len(x))
    rows, columns = torch.triu_indices(len(x), len(x), 1, device=x.device)
    upper[rows, columns] = torch.pdist(x, POWERS[metric])
    return upper + upper.T


def energies(between: torch.Tensor, signs: torch.Tensor) -> torch.Tensor:
    """For two groups of equal size, with one draw of signs in each row."""
    return -((signs @ between) * signs).sum(1) / len(between)


def energy_test(x: torch.Tensor, metric: str, draws: int, device: str) -> tuple[float, float]:
    between = distances(x.to(device), metric)
    signs = between.new_ones(len(x))
    signs[len(x) // 2 :] = -1
    observed = energies(between, signs[None])[0]
    exceedances = torch.zeros((), dtype=torch.long, device=device)
    for done in range(0, draws, BATCH):
        keys = torch.rand(min(BATCH, draws - done), len(x), device=device)
        exceedances += (energies(between, signs[keys.argsort(1)]) >= observed).sum()
    return observed.item(), (exceedances.item() + 1) / (draws + 1)


def main(wanted: str, *tests: str) -> None:
    if wanted == "gpu" and not (torch.version.cuda or torch.version.hip):
        print(f"not compared: PyTorch {torch.__version__} is built for the CPU alone")
        return
    device = "cuda" if wanted == "gpu" or torch.cuda.is_available() else "cpu"
    print(f"PyTorch {torch.__version__} on {device}")
    torch.manual_seed(1)
    for test in tests:
        samples, features, metric, draws = test.split(",")
        x = torch.from_numpy(numpy.load(f"{samples}x{features}.npy"))
        energy_test(x, metric, int(draws), device)
        start = time.perf_counter()
        statistic, p = energy_test(x, metric, int(draws), device)
        print("timed", time.perf_counter() - start, statistic, p, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
