!> The examples of Zhou and Yang (2020) that are not simply problems of another collection.
!>
!> Where the paper lists each function with both signs, there is one piece here, and F takes absolute values.
!> The sizes and starts are in src/lvtest/_core/problems/assf.py.
module lvtest_assf
  use lvtest_assf_grids, only: grid_pieces
  use lvtest_base, only: dp, i8, pi, negate, add_outer
  use lvtest_elementary, only: log_each, sincos_each
  use lvtest_exponentials, only: polak2, polak2_weights
  use lvtest_fits, only: bard, kowalik_osborne, osborne2
  use lvtest_jets, only: jet_t, variables, store, operator(+), operator(-), operator(*), operator(**), sqrt, sin, cos
  use lvtest_penalty, only: every
  use lvtest_planar, only: cb, circle
  use lvtest_quadratics, only: squares, goffin
  use lvtest_wong, only: wong2_minimax
  implicit none(type, external)
  private
  public :: assf_pieces

  integer, parameter, public :: assf = 34  ! shared with C and Python

contains

  pure subroutine assf_pieces(number, m, n, x, first, last, f, g, h)
    integer, intent(in) :: number, m, n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    real(dp), parameter :: weights38(10) = [polak2_weights(:3), 2.0_dp, polak2_weights(5:)]
    integer :: k

    select case (number)
    case (1:10)
      call grid_pieces(number, m, n, x, first, last, f, g, h)
    case (11)
      call random_quadratics(n, x, first, last, f, g, h)
    case (17, 18)
      call squares(n/m, n, x, first, last, f, g, h)
    case (19)
      call bard(x, first, last, f, g, h)
      call negate(n, last - first + 1, f, g, h)
    case (20)  ! y_1 is 0.1951, where the report has 0.1957
      call kowalik_osborne(x, first, last, f, g, h)
      if (first == 1) f(1) = f(1) - 0.0006_dp
      call negate(n, last - first + 1, f, g, h)
    case (23)
      call example23(x, first, last, f, g, h)
    case (25)  ! y_29 is 0.533, where the report's routine has 0.553
      call osborne2(.false., x, first, last, f, g, h)
      if (first <= 29 .and. 29 <= last) f(29) = f(29) - 0.02_dp
    case (26)
      f = x(first:last)
      do k = first, merge(last, 0, present(g))
        g(k, k) = 1
      end do
    case (27)
      call goffin(x, first, last, f, g)
    case (31)
      call circle(0.0_dp, [0.0_dp, 1.0_dp], x, first, last, f, g, h)
    case (32)
      call circle(0.0_dp, [2 + 1.75_dp, 2 - 1.75_dp], x, first, last, f, g, h)
    case (33)  ! CB3 without the factor 2
      call cb(1, x, first, last, f, g, h)
      if (last < 3) return
      f(3) = f(3)/2
      if (present(g)) g(:, 3) = g(:, 3)/2
      if (present(h)) h(:, :, 3) = h(:, :, 3)/2
    case (38)
      call polak2(weights38, 2.0_dp, n, x, first, last, f, g, h)
    case default
      call by_jets(number, x, first, last, f, g, h)
    end select
  end subroutine assf_pieces

  pure subroutine by_jets(number, values, first, last, f, g, h)
    integer, intent(in) :: number, first, last
    real(dp), intent(in) :: values(2)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(2, first:last), h(2, 2, first:last)

    type(jet_t) :: x(6), t(3), a

    x = variables(values)
    select case (number)
    case (14)  ! at the origin, where they are only C1, the pieces and all their derivatives count as 0
      a = x(1)**2 + x(2)**2
      if (.not. a%f <= 0) then
        t(1) = (x(1) - sqrt(a)*cos(a))**2 + 0.005_dp*a
        t(2) = (x(2) - sqrt(a)*sin(a))**2 + 0.005_dp*a
      end if
    case (36)
      t(1) = 10*(x(2) - x(1)**2)
      t(2) = -x(1) + 1
    case (40)
      a = 5*x(1)*(x(1) + 0.1_dp)**(-1) + x(2)**2
      t(1) = a + 0.5_dp*x(1)
      t(2) = a - 0.5_dp*x(1)
      t(3) = -t(2)
    case (41)
      t(1) = x(1)**2 + x(2)**2 + x(1)*x(2)
      t(2) = sin(x(1))
      t(3) = cos(x(2))
    case default  ! 42
      t(1) = 50*(x(1) + x(2)**4 - 1)**2 + 3*x(1)**2
      t(2) = 50*(x(1) - x(2)**4 + 1)**2 + 3*x(1)**2
    end select
    call store(last - first + 1, t(first:), 2, f, g, h)
  end subroutine by_jets

  !> Wong 3 as this paper prints it: 13 (x8 - 2)^2 for 13 (x18 - 2)^2, and 7 x1 for 7 x1^2 in the last piece.
  !> The first term is switched off by x18 = 2 rather than subtracted, because x18 is unbounded among the minimisers.
  pure subroutine example23(x, first, last, f, g, h)
    real(dp), intent(in) :: x(20)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(20, first:last), h(20, 20, first:last)

    call wong2_minimax(every, 20, [x(:17), 2.0_dp, x(19:)], first, last, f, g, h)
    f = f + 13*(x(8) - 2)**2
    if (present(g)) g(8, :) = g(8, :) + 26*(x(8) - 2)
    if (present(h)) h(8, 8, :) = h(8, 8, :) + 26
    if (present(h)) h(18, 18, :) = 0
    if (first <= 16 .and. 16 <= last) f(16) = f(16) - 10*(x(18) - 2)
    if (last < 18) return
    f(18) = f(18) + 70*x(1)*(1 - x(1))
    if (present(g)) g(1, 18) = g(1, 18) + 70*(1 - 2*x(1))
    if (present(h)) h(1, 1, 18) = h(1, 1, 18) - 140
  end subroutine example23

  !> Example 11, by our own construction: f_k = x' (I + u u') x/2 + b' x + c, with standard normal u, b and c.
  !> They are drawn anew from the seed, k and the position on every call, so that nothing is stored.
  pure subroutine random_quadratics(n, x, first, last, f, g, h)
    integer, intent(in) :: n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer(i8), parameter :: seed = 2020
    integer :: i, k
    integer(i8) :: stream
    real(dp), dimension(0:n) :: uniform, angle, radius, u, b  ! b(0) is c
    real(dp) :: along

    do k = first, last
      stream = scrambled(scrambled(seed) + k)
      do i = 0, n  ! Box and Muller
        uniform(i) = (scrambled(ieor(stream, scrambled(2*i + 1_i8))) + 0.5_dp)/2.0_dp**32
        angle(i) = 2*pi*scrambled(ieor(stream, scrambled(2*i + 2_i8)))/2.0_dp**32
      end do
      call log_each(.true., n + 1, uniform, radius)
      call sincos_each(.true., n + 1, angle, u, b)
      radius = sqrt(-2*radius)
      u = radius*u
      b = radius*b
      along = sum(u(1:)*x)
      f(k) = (sum(x**2) + along**2)/2 + sum(b(1:)*x) + b(0)
      if (present(g)) g(:, k) = x + along*u(1:) + b(1:)
      if (.not. present(h)) cycle
      do i = 1, n
        h(i, i, k) = 1
      end do
      call add_outer(h(:, :, k), 1.0_dp, u(1:))
    end do
  end subroutine random_quadratics

  !> A hash of the low 32 bits to 32 bits.
  elemental integer(i8) function scrambled(key) result(z)
    integer(i8), intent(in) :: key

    integer(i8), parameter :: low = 2_i8**32 - 1, odd = 73244475

    z = iand(key, low)
    z = iand(ieor(z, shiftr(z, 16))*odd, low)
    z = iand(ieor(z, shiftr(z, 16))*odd, low)
    z = ieor(z, shiftr(z, 16))
  end function scrambled

end module lvtest_assf
