Model status
Optimal

# Primal solution values
Feasible
Objective 30.5849056603774
# Columns 3
bronze 0.5660377358491
brass 0
mixed 0.4339622641509
# Rows 3
weight 1
copper 0.7
zinc 0.0650943396226

# Dual solution values
Feasible
# Columns 3
bronze 0
brass 0.6792452830189
mixed 0
# Rows 3
weight -1.1132075471698
copper 45.2830188679245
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
