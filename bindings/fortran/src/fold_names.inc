interface triot_fold
  module procedure FOLD
end interface
interface triot_enumerate_fold
  module procedure ENUMERATE_FOLD
end interface
interface triot_plan_fold
  module procedure PLAN_FOLD
end interface
