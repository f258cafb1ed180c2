procedure(triot_kernel) :: kernel
procedure(triot_merge) :: merge
class(*), intent(inout), target :: states(:)
include 'traversal.inc'
include 'report.inc'
