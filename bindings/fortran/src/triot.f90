! triot: kernels over N-dimensional arrays whose rank and shapes are known only at run time.
!
! This is the only module to use. docs/fortran.md is its manual.
module triot
  use triot_m_blocks, only: triot_block
  use triot_m_constants
  use triot_m_cursors, only: triot_cursor
  use triot_m_operations
  use triot_m_plans, only: triot_plan, triot_plan_init, triot_plan_set_views
  use triot_m_shapes
  use triot_m_status
  use triot_m_traversals
  use triot_m_view_operations
  use triot_m_views
  implicit none
end module
