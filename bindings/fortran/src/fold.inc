procedure(triot_kernel) :: kernel
procedure(triot_merge) :: merge
include 'report.inc'
