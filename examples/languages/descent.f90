program descent
  use lvtest
  implicit none
  integer :: p, k
  double precision :: x(50), g(50), f

  p = lvtest_open("hmm/3", 50)
  if (p == 0) error stop trim(lvtest_error())
  call lvtest_start(p, x)
  do k = 1, 500
    f = lvtest_value_and_subgradient(p, x, g)
    x = x - 0.5d0/k*g
  end do
  call lvtest_close(p)
end program descent
