!> The calls that need no handle. The module keel gives them their prefix, which here would clash with C's names.
module keel_library
  use keel_c
  use keel_support, only: from_c, to_c
  implicit none
  private
  public :: version, error_message, status_name, keel_option_count, option_info

contains

  function version() result(text)
    character(:), allocatable :: text
    call from_c(keel_version(), text)
  end function

  function error_message(stat) result(text)
    integer, intent(in) :: stat
    character(:), allocatable :: text
    call from_c(keel_error_message(stat), text)
  end function

  function status_name(status) result(text)
    integer, intent(in) :: status
    character(:), allocatable :: text
    call from_c(keel_status_name(status), text)
  end function

  !> The "name", "type", "range", "default" or "help" of option number index, from 1; or "" if there is none.
  function option_info(index, field) result(text)
    integer, intent(in) :: index
    character(*), intent(in) :: field
    character(:), allocatable :: text
    call from_c(keel_option_info(max(index, 0) - 1, to_c(field)), text)
  end function
end module
