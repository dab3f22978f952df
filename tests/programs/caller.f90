!> Calls every routine of the module lvtest, and prints the last entry of each result.
program caller
  use lvtest
  implicit none(type, external)
  double precision :: x(50), f, g(50), h(1275), fmin, xmax, xl(50), xu(50), cl(15), cu(15), cg(750)
  integer :: n, na, iext, ierr, nb, nc, ix(50), ic(15)

  n = 50
  na = 163
  call tiud06(n, na, x, fmin, xmax, 6, iext, ierr)
  call tafu06(n, 2, x, f, 6)
  call tagu06(n, 2, x, g, 6)
  call tahd06(n, 2, x, h, 6)
  print *, ierr, f, g(n), h(n*(n + 1)/2)

  n = 50
  call tiud19(n, x, fmin, xmax, next=6, ierr=ierr)
  call tffu19(n, x, f, 6)
  call tfgu19(n, x, g, 6)
  call tfhd19(n, x, h, 6)
  print *, ierr, f, g(n), h(n*(n + 1)/2)

  n = 50
  na = 163
  call eild22(n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, 6, iext, ierr)
  call tild22(n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, 6, iext, ierr)
  call tafu22(n, 2, x, f, 6)
  call tagu22(n, 2, x, g, 6)
  call tahd22(n, 2, x, h, 6)
  print *, ierr, f, g(n), h(n*(n + 1)/2)
end program caller
