Model status
Optimal

# Primal solution values
Feasible
Objective 31.4
# Columns 3
bronze 0.6
brass 0
mixed 0.4
# Rows 3
weight 1
copper 0.7
zinc 0.06

# Dual solution values
Feasible
# Columns 3
bronze 0
brass 0
mixed 0
# Rows 3
weight -2.2
copper 48
zinc 0

# Basis
HiGHS_basis_file v2
Valid
# Columns 3
bronze 1
brass 0
mixed 1
# Rows 3
weight 0
copper 0
zinc 1
