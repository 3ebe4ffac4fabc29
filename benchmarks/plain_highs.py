"""The floor: `python plain_highs.py MODEL SOLUTION [OPTION=VALUE...]` solves in floats."""

import sys

import highspy

if __name__ == "__main__":
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    highs.setOptionValue("output_flag", False)
    for option in sys.argv[3:]:
        name, value = option.split("=")
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            sys.exit(f"HiGHS refuses the option {option}")
    if highs.readModel(sys.argv[1]) == highspy.HighsStatus.kError:
        sys.exit("HiGHS cannot read the model")
    highs.run()
    highs.writeSolution(sys.argv[2], 0)
    print(highs.getModelStatus().name, repr(highs.getObjectiveValue()))
