interface triot_fold
  module procedure FOLD
end interface
interface triot_enumerate_fold
  module procedure ENUMERATE_FOLD
end interface
