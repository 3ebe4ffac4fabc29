"""Stand-alone drivers of the solvers that are Python libraries.

A driver imports its library and nothing of exactlp. So the same code runs in our child process,
under another environment's Python (3.7 or later), and in a finding's `reproduce.py`.

Each has `VERSION` and a class `Solver`, whose steps tell whose fault a failure is:

    Solver(options)   raises if the solver refuses an option. A value is text, or None for a flag
    load(model)       ours. The model has `maximize`, `constant`, `columns` and `rows`
    solve()           the solver's: an exception here is a crash
    result()          ours: a `status`, and any of `objective`, `primal`, `dual`, `ray`, `farkas`
                      and `basis`. Without a status, a `note` says why there is none

Any step declines a model with `NotImplementedError`. The solver's log goes to standard output.
"""
