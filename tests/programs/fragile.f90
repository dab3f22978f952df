!> A solver that takes no step, and that STOPs, crashes or loops when `fate` is 1, 2 or 3.
subroutine fragile(fate, x) bind(c)
  use, intrinsic :: iso_c_binding, only: c_int, c_double
  implicit none
  integer(c_int), value :: fate
  real(c_double), volatile :: x
  real(c_double), pointer, volatile :: nowhere

  nullify (nowhere)
  if (fate == 1) stop
  if (fate == 2) nowhere = x
  do while (fate == 3)
    x = -x
  end do
end subroutine fragile
