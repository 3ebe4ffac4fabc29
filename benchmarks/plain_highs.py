"""The floor: `python plain_highs.py MODEL SOLUTION` solves in floats, with default options."""

import sys

import highspy

if __name__ == "__main__":
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    if highs.readModel(sys.argv[1]) == highspy.HighsStatus.kError:
        sys.exit("HiGHS cannot read the model")
    highs.run()
    highs.writeSolution(sys.argv[2], 0)
    print(highs.getModelStatus().name, repr(highs.getObjectiveValue()))
