procedure(triot_kernel) :: kernel
class(*), target, optional :: context
include 'traversal.inc'
include 'report.inc'
