"""Run one peer on one row, in the peers' own environment: `shares_peer.py PEER BUNDLES SECONDS ROW...`.

Prints the share and the seconds taken. Time is processor time divided by the threads given, which
never exceeds the time on the clock and does not grow on a busy machine. At the limit the process dies.
"""

import json
import os
import signal
import sys
import time


def complete_greedy():
    import prtpy

    def solve(row, bundles):
        sums = prtpy.partition(
            algorithm=prtpy.partitioning.complete_greedy,
            numbins=bundles,
            items=row,
            objective=prtpy.obj.MaximizeSmallestSum,
            outputtype=prtpy.out.Sums,
        )
        return int(min(sums))

    return solve, 1


def cp_sat():
    from ortools.sat.python import cp_model

    threads = os.cpu_count() or 1

    def solve(row, bundles):
        model = cp_model.CpModel()
        share = model.new_int_var(0, sum(row) // bundles, "share")
        holds = [[model.new_bool_var("") for _ in range(bundles)] for _ in row]
        for places in holds:
            model.add_exactly_one(places)
        for bundle in range(bundles):
            model.add(sum(value * places[bundle] for value, places in zip(row, holds, strict=True)) >= share)
        model.maximize(share)
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = threads
        if solver.solve(model) != cp_model.OPTIMAL:
            raise RuntimeError("CP-SAT stopped without an optimum")
        return solver.value(share)

    return solve, threads


if __name__ == "__main__":
    peer, bundles, seconds, *row = sys.argv[1:]
    solve, threads = {"prtpy": complete_greedy, "CP-SAT": cp_sat}[peer]()
    signal.setitimer(signal.ITIMER_PROF, float(seconds) * threads)
    start = time.process_time()
    share = solve([int(value) for value in row], int(bundles))
    print(json.dumps({"share": share, "seconds": round((time.process_time() - start) / threads, 3)}))
