type(triot_options), intent(in), optional :: options
include 'c_report.inc'
