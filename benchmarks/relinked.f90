!> Prints, for each problem, its collection and NEXT, and the least nanoseconds for one call of a value, a gradient and
!> a Hessian, as a mean over KA.
program relinked
  implicit none
  integer, parameter :: collections(3) = [6, 19, 22], counts(3) = [25, 25, 15]
  integer :: c, next, n, na, nb, nc, iext, ierr, ix(50), ic(15), order, round, sweeps, sweep, ka, i
  double precision :: x(50), output(1275), fmin, xmax, xl(50), xu(50), cl(15), cu(15), cg(750), began, ended, least(3)

  do c = 1, 3
    do next = 1, counts(c)
      n = 50
      na = merge(1, 200, c == 2)
      if (c == 1) call tiud06(n, na, x, fmin, xmax, next, iext, ierr)
      if (c == 2) call tiud19(n, x, fmin, xmax, next, ierr)
      if (c == 3) call tild22(n, na, nb, nc, x, ix, xl, xu, ic, cl, cu, cg, fmin, xmax, next, iext, ierr)
      x(:n) = x(:n) + [(0.01d0*i/n, i=1, n)]
      least = huge(least)
      do order = 1, 3
        sweeps = 1 + 40000/(na*order*(1 + n/10))
        do round = 1, 5
          call cpu_time(began)
          do sweep = 1, sweeps
            do ka = 1, na
              select case (10*collections(c) + order)
              case (61); call tafu06(n, ka, x, output, next)
              case (62); call tagu06(n, ka, x, output, next)
              case (63); call tahd06(n, ka, x, output, next)
              case (191); call tffu19(n, x, output, next)
              case (192); call tfgu19(n, x, output, next)
              case (193); call tfhd19(n, x, output, next)
              case (221); call tafu22(n, ka, x, output, next)
              case (222); call tagu22(n, ka, x, output, next)
              case (223); call tahd22(n, ka, x, output, next)
              end select
            end do
          end do
          call cpu_time(ended)
          least(order) = min(least(order), 1d9*(ended - began)/(sweeps*na))
        end do
      end do
      print "(2i4, 3f12.2)", collections(c), next, least
    end do
  end do
end program relinked
