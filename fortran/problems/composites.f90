!> Functions of TEST19 that are sums of absolute values, sums of squares, or defined by regions.
!>
!> Each returns F with the gradient and Hessian of the piece that holds at x; abs(r) at r = 0 counts as +r.
module lvtest_composites
  use lvtest_base, only: dp, side, add_outer
  use lvtest_quadratics, only: hilbert
  implicit none(type, external)
  private
  public :: rosenbrock, wolfe, hs78, l1hilb

contains

  !> Rosenbrock (report 3.1).
  pure subroutine rosenbrock(x, f, g, h)
    real(dp), intent(in) :: x(2)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(2), h(2, 2)

    real(dp) :: r

    r = x(2) - x(1)**2
    f = 100*r**2 + (1 - x(1))**2
    if (present(g)) g = [(2 - 400*r)*x(1) - 2, 200*r]  ! -400 r x1 - 2 (1 - x1), grouped as in the original
    if (.not. present(h)) return
    h(1, 1) = 1200*x(1)**2 - 400*x(2) + 2
    h(:, 2) = [-400*x(1), 200.0_dp]
  end subroutine rosenbrock

  !> Wolfe (report 3.10). Outside the cone x1 > |x2|, |x2| is differentiated by the sign bit of x2.
  pure subroutine wolfe(x, f, g, h)
    real(dp), intent(in) :: x(2)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(2), h(2, 2)

    real(dp) :: r

    if (x(1) > abs(x(2))) then
      r = sqrt(9*x(1)**2 + 16*x(2)**2)
      f = 5*r
      if (present(g)) g = [45*x(1), 80*x(2)]/r
      if (present(h)) call add_outer(h, 720/r, [x(2), -x(1)]/r)
      return
    end if
    f = 9*x(1) + 16*abs(x(2))
    if (present(g)) g = [9.0_dp, sign(16.0_dp, x(2))]
    if (x(1) < 0) then
      f = f - x(1)*x(1)**8  ! x1^9, grouped as in the original
      if (present(g)) g(1) = 9 - 9*x(1)**8
      if (present(h)) h(1, 1) = -72*(x(1)**3*x(1)**4)  ! x1^7, grouped as in the original
    end if
  end subroutine wolfe

  !> HS78 (report 3.14): x1 x2 x3 x4 x5 + 10 (|r1| + |r2| + |r3|).
  pure subroutine hs78(x, f, g, h)
    real(dp), intent(in) :: x(5)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(5), h(5, 5)

    integer :: i
    real(dp) :: r(3), w(3)

    r = [sum(x**2) - 10, x(2)*x(3) - 5*x(4)*x(5), x(1)**3 + x(2)**3 + 1]
    f = product(x) + 10*sum(abs(r))
    if (.not. present(g)) return
    w = 10*side(r)
    ! Each product is written out, in the same order as in the original.
    g = [x(2)*x(3)*x(4)*x(5), x(1)*x(3)*x(4)*x(5), x(1)*x(2)*x(4)*x(5), x(1)*x(2)*x(3)*x(5), x(1)*x(2)*x(3)*x(4)]
    g = g + 2*w(1)*x + [0.0_dp, w(2)*x(3), w(2)*x(2), -5*w(2)*x(5), -5*w(2)*x(4)]
    g(:2) = g(:2) + 3*w(3)*x(:2)**2
    if (.not. present(h)) return
    h(1, 2) = x(3)*x(4)*x(5)
    h(:2, 3) = [x(2), x(1)]*x(4)*x(5)
    h(:3, 4) = [x(2)*x(3), x(1)*x(3), x(1)*x(2)]*x(5)
    h(:4, 5) = [x(2)*x(3)*x(4), x(1)*x(3)*x(4), x(1)*x(2)*x(4), x(1)*x(2)*x(3)]
    do i = 1, 5
      h(i, i) = 2*w(1) + merge(6*w(3)*x(i), 0.0_dp, i <= 2)
    end do
    h(2, 3) = h(2, 3) + w(2)
    h(4, 5) = h(4, 5) - 5*w(2)
  end subroutine hs78

  !> L1HILB (report 3.24): the 1-norm of the Hilbert matrix times x.
  pure subroutine l1hilb(legacy_rounding, n, x, f, g)
    logical, value :: legacy_rounding
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n)

    real(dp) :: r(n)

    call hilbert(legacy_rounding, n, x, 1, n, r)
    f = sum(abs(r))
    if (.not. present(g)) return
    r = side(r)
    call hilbert(.false., n, r, 1, n, g)  ! the matrix is symmetric, and (+-1)*(1/k) has the bits of +-1/k
  end subroutine l1hilb

end module lvtest_composites
