!> Functions of TEST19 that are sums of kinked terms, sums of squares, or defined by regions.
!>
!> Each returns F with the gradient and Hessian of the piece that holds at x; abs(r) at r = 0 counts as +r.
module lvtest_composites
  use lvtest_base, only: dp, side, add_outer, add_columns
  use lvtest_fits, only: watson
  use lvtest_quadratics, only: hilbert
  implicit none(type, external)
  private
  public :: rosenbrock, wolfe, hs78, gill, l1hilb

contains

  !> Rosenbrock (report 3.1).
  pure subroutine rosenbrock(x, f, g, h)
    real(dp), intent(in) :: x(2)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(2), h(2, 2)

    call valley(2, 0, x, f, g, h)
  end subroutine rosenbrock

  !> sum_(i<n) 100 (x_(i+1) - x_i^2)^2 + (1 - x_(i+lead))^2.
  pure subroutine valley(n, lead, x, f, g, h)
    integer, intent(in) :: n, lead
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n), h(n, n)

    integer :: i, j
    real(dp) :: r

    f = 0
    do i = 1, n - 1
      j = i + lead
      r = x(i + 1) - x(i)**2
      f = f + (100*r**2 + (1 - x(j))**2)
      if (.not. present(g)) cycle
      g(i:i + 1) = g(i:i + 1) + [-400*r*x(i), 200*r]
      g(j) = g(j) - 2*(1 - x(j))
      if (.not. present(h)) cycle
      h(i, i) = h(i, i) + 800*x(i)**2 - 400*r
      h(i:i + 1, i + 1) = [-400*x(i), 200.0_dp]
      h(j, j) = h(j, j) + 2
    end do
  end subroutine valley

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
      f = f - x(1)**9
      if (present(g)) g(1) = 9 - 9*x(1)**8
      if (present(h)) h(1, 1) = -72*x(1)**7
    end if
  end subroutine wolfe

  !> HS78 (report 3.14): x1 x2 x3 x4 x5 + 10 (|r1| + |r2| + |r3|).
  pure subroutine hs78(x, f, g, h)
    real(dp), intent(in) :: x(5)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(5), h(5, 5)

    integer :: i, j
    integer, parameter :: position(5) = [1, 2, 3, 4, 5]
    real(dp) :: r(3), w(3)

    r = [sum(x**2) - 10, x(2)*x(3) - 5*x(4)*x(5), x(1)**3 + x(2)**3 + 1]
    f = product(x) + 10*sum(abs(r))
    if (.not. present(g)) return
    w = 10*side(r)
    g = [(product(x, mask=position /= i), i=1, 5)] + 2*w(1)*x + w(2)*[0.0_dp, x(3), x(2), -5*x(5), -5*x(4)]
    g(:2) = g(:2) + 3*w(3)*x(:2)**2
    if (.not. present(h)) return
    do j = 1, 5
      do i = 1, j - 1
        h(i, j) = product(x, mask=position /= i .and. position /= j)
      end do
      h(j, j) = 2*w(1) + merge(6*w(3)*x(j), 0.0_dp, j <= 2)
    end do
    h(2, 3) = h(2, 3) + w(2)
    h(4, 5) = h(4, 5) - 5*w(2)
  end subroutine hs78

  !> L1HILB (report 3.24): the 1-norm of the Hilbert matrix times x.
  pure subroutine l1hilb(n, x, f, g)
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(n)

    real(dp) :: r(n)

    call hilbert(n, x, 1, n, r)
    f = sum(abs(r))
    if (.not. present(g)) return
    r = side(r)
    call hilbert(n, r, 1, n, g)  ! the matrix is symmetric
  end subroutine l1hilb

  !> The three pieces of Gill (report 3.17).
  pure subroutine gill(x, first, last, f, g, h)
    real(dp), intent(in) :: x(10)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(10, first:last), h(10, 10, first:last)

    integer :: k

    do k = first, last
      if (present(h)) then
        call gill_piece(k, x, f(k), g(:, k), h(:, :, k))
      else if (present(g)) then
        call gill_piece(k, x, f(k), g(:, k))
      else
        call gill_piece(k, x, f(k))
      end if
    end do
  end subroutine gill

  pure subroutine gill_piece(k, x, f, g, h)
    integer, intent(in) :: k
    real(dp), intent(in) :: x(10)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(10), h(10, 10)

    integer :: i
    real(dp) :: excess, r(31), dr(10, 31), d2r(10, 10, 31)

    select case (k)
    case (1)
      excess = sum(x**2) - 0.25_dp
      f = sum((x - 1)**2) + 1e-3_dp*excess**2
      if (present(g)) g = 2*(x - 1) + 4e-3_dp*excess*x
      if (.not. present(h)) return
      do i = 1, 10
        h(i, i) = 2 + 4e-3_dp*excess
      end do
      call add_outer(h, 8e-3_dp, x)
    case (2)  ! the sum of the squares of Watson's residuals
      if (present(g)) dr = 0
      if (present(h)) then
        d2r = 0
        call watson(10, x, 1, 31, r, dr, d2r)
        call add_columns(100, 31, 2*r, d2r, h)
        do i = 1, 31
          call add_outer(h, 2.0_dp, dr(:, i))
        end do
      else if (present(g)) then
        call watson(10, x, 1, 31, r, dr)
      else
        call watson(10, x, 1, 31, r)
      end if
      f = sum(r**2)
      if (present(g)) call add_columns(10, 31, 2*r, dr, g)
    case default
      call valley(10, 1, x, f, g, h)
    end select
  end subroutine gill_piece

end module lvtest_composites
