!> Gill (report 3.17): the largest of a penalty function, Watson's sum of squares and a chained Rosenbrock function.
module lvtest_gill
  use lvtest_base, only: dp, add_outer
  implicit none(type, external)
  private
  public :: gill, fill_gill

  !> Watson's 29 abscissae t = i/29, and one more so that they pair up in vector registers.
  integer, parameter :: points = 29, lanes = 30
  !> t^j, its transpose, and the derivative of that with respect to t.
  real(dp), protected :: power(lanes, 0:18), monomial(0:18, lanes), slope(0:9, lanes)

contains

  !> The powers come by repeated squaring, as in the original. The compiler would round a constant t**j only once.
  subroutine fill_gill()
    integer :: i, j, bit
    real(dp) :: square(lanes)

    square = [(i/29.0_dp, i=1, lanes)]
    power = 1
    do bit = 0, 4
      do j = 1, 18
        if (btest(j, bit)) power(:, j) = power(:, j)*square
      end do
      square = square**2
    end do
    monomial = transpose(power)
    slope(0, :) = 0
    do j = 1, 9
      slope(j, :) = j*power(:, j - 1)
    end do
  end subroutine fill_gill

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

    select case (k)
    case (1)
      call penalty(x, f, g, h)
    case (2)
      call watson_squares(x, f, g, h)
    case default
      call chained_rosenbrock(x, f, g, h)
    end select
  end subroutine gill_piece

  !> (|x|^2 - 1/4)^2/1000 + |x - 1|^2.
  pure subroutine penalty(x, f, g, h)
    real(dp), intent(in) :: x(10)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(10), h(10, 10)

    integer :: i
    real(dp) :: excess

    excess = sum(x**2) - 0.25_dp
    f = 1e-3_dp*excess**2  ! this term first, as in the original
    do i = 1, 10
      f = f + (x(i) - 1)**2
    end do
    if (present(g)) g = 2*(x - 1) + 4e-3_dp*excess*x
    if (.not. present(h)) return
    do i = 1, 10
      h(i, i) = 2 + 4e-3_dp*excess
    end do
    call add_outer(h, 8e-3_dp, x)
  end subroutine penalty

  !> sum_t (p'(t) - p(t)^2 - 1)^2 + x1^2 + (x2 - x1^2 - 1)^2, where the polynomial p has the coefficients x.
  pure subroutine watson_squares(x, f, g, h)
    real(dp), intent(in) :: x(10)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(10), h(10, 10)

    integer :: i, j
    real(dp) :: p(lanes), r(lanes), dr(10), r0

    do i = 1, lanes
      p(i) = x(1)
      !GCC$ unroll 9
      do j = 1, 9
        p(i) = p(i) + x(j + 1)*power(i, j)
      end do
      r(i) = -p(i)**2 - 1  ! p'(t) is added last, term by term, as in the original
      !GCC$ unroll 9
      do j = 1, 9
        r(i) = r(i) + (j*x(j + 1))*power(i, j - 1)
      end do
    end do
    r0 = x(2) - x(1)**2 - 1
    f = sum(r(:points)**2) + x(1)**2 + r0**2
    if (.not. present(g)) return
    do i = 1, points
      dr = slope(:, i) - 2*p(i)*monomial(:9, i)
      g = g + 2*r(i)*dr
      if (.not. present(h)) cycle
      !GCC$ unroll 10
      do j = 1, 10
        h(:j, j) = h(:j, j) + (2*dr(j)*dr(:j) - 4*r(i)*monomial(j - 1:2*j - 2, i))
      end do
    end do
    g(1) = g(1) + 2*x(1) - 4*x(1)*r0
    g(2) = g(2) + 2*r0
    if (.not. present(h)) return
    h(1, 1) = h(1, 1) + 12*x(1)**2 - 4*x(2) + 6  ! multiplied out, as in the original
    h(:2, 2) = h(:2, 2) + [-4*x(1), 2.0_dp]
  end subroutine watson_squares

  !> sum_(i>1) 100 (x_i - x_(i-1)^2)^2 + (1 - x_i)^2.
  pure subroutine chained_rosenbrock(x, f, g, h)
    real(dp), intent(in) :: x(10)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(10), h(10, 10)

    integer :: i
    real(dp) :: r

    f = 0
    do i = 2, 10
      r = x(i) - x(i - 1)**2
      f = f + 100*r**2 + (1 - x(i))**2
      if (.not. present(g)) cycle
      g(i - 1) = g(i - 1) - 400*x(i - 1)*r
      g(i) = 200*r - 2*(1 - x(i))
      if (.not. present(h)) cycle
      h(i - 1, i - 1) = h(i - 1, i - 1) + 400*(3*x(i - 1)**2 - x(i))
      h(i - 1:i, i) = [-400*x(i - 1), 202.0_dp]
    end do
  end subroutine chained_rosenbrock

end module lvtest_gill
