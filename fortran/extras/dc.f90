!> The differences of convex functions f1 - f2 of Joki, Bagirov, Karmitsa and Makela, and ACAD as number 11.
!>
!> A maximum is differentiated as its first largest piece, and |r| at r = 0 as 0. Problems 4, 5 and 10 take any n, in
!> linear time and with no scratch arrays.
module lvtest_dc
  use lvtest_base, only: dp, signum, largest, first_largest
  use lvtest_jets, only: jet_t, variables, operator(+), operator(-), operator(*), operator(**), exp
  implicit none(type, external)
  private
  public :: dc_pieces

  integer, parameter, public :: dc = 32, dc_components = 33  ! shared with C and Python
  ! The problems that take any n, named after f1. Component k of a problem has the label stride*number + k.
  integer, parameter :: max_norm = 4, max_residual = 5, sum_of_squares = 10, stride = 10
  real(dp), parameter :: min_power = 1e-290_dp  !! smaller powers would soon underflow

contains

  !> Piece k is the component f_k; or, if `difference`, the one piece is f1 - f2.
  pure subroutine dc_pieces(number, difference, n, x, first, last, f, g, h)
    integer, intent(in) :: number, n, first, last
    logical, intent(in) :: difference
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer :: i, k, at
    real(dp) :: s, r(20)
    type(jet_t) :: small(2)

    if (number == max_residual) r = residuals(n, x)
    if (all(number /= [max_norm, max_residual, sum_of_squares])) small = components(number, variables(x))
    f = 0
    do k = merge(1, first, difference), merge(2, last, difference)
      at = merge(1, k, difference)
      s = merge(-1, 1, difference .and. k == 2)
      select case (stride*number + k)
      case (stride*max_norm + 1)  ! n max |x_i|
        f(at) = f(at) + s*n*largest(n, x, .true.)
        i = first_largest(n, x, .true.)
        if (present(g)) g(i, at) = g(i, at) + s*n*signum(x(i))
      case (stride*max_norm + 2)  ! sum |x_i|
        f(at) = f(at) + s*sum(abs(x))
        if (present(g)) g(:, at) = g(:, at) + s*signum(x)
      case (stride*max_residual + 1)  ! 20 max |r_j|
        f(at) = f(at) + s*20*largest(20, r, .true.)
        i = first_largest(20, r, .true.)
        if (present(g)) call add_powers(s*20*signum(r(i)), i, n, g(:, at))
      case (stride*max_residual + 2)  ! sum |r_j|
        f(at) = f(at) + s*sum(abs(r))
        do i = 1, 20
          if (present(g)) call add_powers(s*signum(r(i)), i, n, g(:, at))
        end do
      case (stride*sum_of_squares + 1)  ! sum x_i^2
        f(at) = f(at) + s*sum(x**2)
        if (present(g)) g(:, at) = g(:, at) + s*2*x
        do i = 1, merge(n, 0, present(h))
          h(i, i, at) = s*2
        end do
      case (stride*sum_of_squares + 2)  ! sum |x_i - x_(i-1)|
        f(at) = f(at) + s*sum(abs(x(2:) - x(:n - 1)))
        do i = 2, merge(n, 0, present(g))
          g(i, at) = g(i, at) + s*signum(x(i) - x(i - 1))
          g(i - 1, at) = g(i - 1, at) - s*signum(x(i) - x(i - 1))
        end do
      case default
        f(at) = f(at) + s*small(k)%f
        if (present(g)) g(:, at) = g(:, at) + s*small(k)%g(:n)
        if (present(h)) h(:, :, at) = h(:, :, at) + s*small(k)%h(:n, :n)
      end select
    end do
  end subroutine dc_pieces

  !> Problem 5: r_j = sum_i (x_i - 1/n) t_j^(i-1), with t_j = j/20.
  pure function residuals(n, x) result(r)
    integer, intent(in) :: n
    real(dp), intent(in) :: x(n)
    real(dp) :: r(20)

    integer :: i, j
    real(dp) :: power

    r = 0
    do j = 1, 20
      power = 1
      do i = 1, n
        r(j) = r(j) + (x(i) - 1.0_dp/n)*power
        power = power*(j/20.0_dp)
        if (power < min_power) exit
      end do
    end do
  end function residuals

  !> g := g + weight times the gradient of r_j.
  pure subroutine add_powers(weight, j, n, g)
    real(dp), intent(in) :: weight
    integer, intent(in) :: j, n
    real(dp), intent(inout) :: g(n)

    integer :: i
    real(dp) :: power

    power = 1
    do i = 1, n
      g(i) = g(i) + weight*power
      power = power*(j/20.0_dp)
      if (power < min_power) exit
    end do
  end subroutine add_powers

  !> f1 and f2 of a problem of fixed size.
  pure function components(number, x) result(f)
    integer, intent(in) :: number
    type(jet_t), intent(in) :: x(6)
    type(jet_t) :: f(2)

    integer, parameter :: sites(2, 5) = reshape([2, 0, 2, 1, 3, 0, 0, 2, 1, 2], [2, 5])
    type(jet_t), parameter :: zero = jet_t()
    integer :: i
    type(jet_t) :: a, b, c

    select case (number)
    case (1)
      a = x(1)**2 - 2*x(1) + x(2)**2 - 4*x(2) + 4
      b = 2*x(1)**2 - 5*x(1) + x(2)**2 - 2*x(2) + 4
      c = x(1)**2 + 2*x(2)**2 - 4*x(2) + 1
      f(1) = top(top(x(1)**4 + x(2)**2, (x(1) - 2)**2 + (x(2) - 2)**2), 2*exp(x(2) - x(1))) + a + b + c
      f(2) = top(top(a + b, b + c), a + c)
    case (2, 3, 7)
      a = magnitude(x(1)) - x(2)
      f(1) = magnitude(x(1) - 1) + 200*top(zero, a)
      f(2) = 100*a
      if (number == 3) then
        b = magnitude(x(3)) - x(4)
        f(1) = f(1) + 180*top(zero, b) + magnitude(x(3) - 1) + 10.1_dp*(magnitude(x(2) - 1) + magnitude(x(4) - 1)) &
               + 4.95_dp*magnitude(x(2) + x(4) - 2)
        f(2) = f(2) + 90*b + 4.95_dp*magnitude(x(2) - x(4))
      else if (number == 7) then
        b = x(1)**2 + x(2)**2
        c = magnitude(x(2))
        f(1) = f(1) + 10*top(top(b + c, x(1) + b + c - 0.5_dp), top(magnitude(x(1) - x(2)) + c - 1, x(1) + b))
        f(2) = f(2) + 10*(b + c)
      end if
    case (6)
      f(1) = x(2) + 0.1_dp*(x(1)**2 + x(2)**2) + 10*top(zero, -x(2))
      f(2) = magnitude(x(1)) + magnitude(x(2))
    case (8)
      a = top(top(top(zero, x(1) + x(2) + 2*x(3) - 3), -x(1)), top(-x(2), -x(3)))
      f(1) = -8*x(1) - 6*x(2) - 4*x(3) + 2*(magnitude(x(1)) + magnitude(x(2)) + magnitude(x(3))) &
             + 4*x(1)**2 + 2*x(2)**2 + 2*x(3)**2 + 10*a + 9
      f(2) = magnitude(x(1) - x(2)) + magnitude(x(1) - x(3))
    case (9)  ! the squared distances of five sites from two centres: all of them, and the larger of each pair
      f = zero
      do i = 1, 5
        a = (x(1) - sites(1, i))**2 + (x(2) - sites(2, i))**2
        b = (x(3) - sites(1, i))**2 + (x(4) - sites(2, i))**2
        f(1) = f(1) + (a + b)
        f(2) = f(2) + top(a, b)
      end do
    case default  ! ACAD
      a = x(1)**2 + x(2)**2
      f(1) = 1.5_dp*a + x(1) + x(2)
      f(2) = magnitude(x(1)) + magnitude(x(2)) + 0.5_dp*a
    end select
  end function components

  !> The first of the larger, or one that is NaN.
  pure type(jet_t) function top(a, b)
    type(jet_t), intent(in) :: a, b
    top = merge(a, b, a%f >= b%f .or. .not. a%f <= huge(a%f))
  end function top

  pure type(jet_t) function magnitude(a)
    type(jet_t), intent(in) :: a
    magnitude = signum(a%f)*a
  end function magnitude

end module lvtest_dc
