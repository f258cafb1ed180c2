program suite
  use checks, only: report
  use test_arrays, only: run_array_tests
  use test_contractions, only: run_contraction_tests
  use test_errors, only: run_error_tests
  use test_lanes, only: run_lane_tests
  use test_operations, only: run_operation_tests
  use test_plans, only: run_plan_tests
  use test_reductions, only: run_reduction_tests
  use test_staging, only: run_staging_tests
  use test_threads, only: run_thread_tests
  use test_traversals, only: run_traversal_tests
  use test_types, only: run_type_tests
  use test_views, only: run_view_tests
  implicit none

  call run_array_tests()
  call run_view_tests()
  call run_operation_tests()
  call run_reduction_tests()
  call run_contraction_tests()
  call run_type_tests()
  call run_traversal_tests()
  call run_staging_tests()
  call run_plan_tests()
  call run_lane_tests()
  call run_thread_tests()
  call run_error_tests()
  call report()
end program
