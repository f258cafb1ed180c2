integer(c_int32_t), intent(in), optional :: verb
type(*), intent(in), optional :: shape(:)
type(triot_view), intent(in), optional :: views(:)
type(triot_plan), intent(in), optional :: plan
type(triot_options), intent(in), optional :: options
