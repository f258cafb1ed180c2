procedure(triot_kernel) :: kernel
procedure(triot_merge) :: merge
include 'traversal.inc'
include 'report.inc'
