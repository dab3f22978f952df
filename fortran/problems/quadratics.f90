!> Families of linear, quadratic and cubic partial functions.
module lvtest_quadratics
  use lvtest_base, only: dp
  use lvtest_penalty, only: set_diagonal
  implicit none(type, external)
  private
  public :: evd52, shor, maxquad, squares, magnitudes, goffin, hilbert, mad8, fill_maxquad

  !> Maxquad's A_k and b_k, with k first. A sixth piece, all zero, lets them pair up in vector registers.
  real(dp), protected :: maxquad_a(6, 10, 10) = 0, maxquad_b(6, 10) = 0

contains

  !> EVD52 (report 2.4).
  pure subroutine evd52(x, first, last, f, g, h)
    real(dp), intent(in) :: x(3)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(3, first:last), h(3, 3, first:last)

    integer :: k
    real(dp) :: r

    do k = first, last
      select case (k)
      case (1)
        f(k) = x(1)**2 + x(2)**2 + x(3)**2 - 1
        if (present(g)) g(:, k) = 2*x
        if (present(h)) call set_diagonal(h(:, :, k), [1, 2, 3], [real(dp) :: 2, 2, 2])
      case (2)
        f(k) = x(1)**2 + x(2)**2 + (x(3) - 2)**2
        if (present(g)) g(:, k) = 2*[x(1), x(2), x(3) - 2]
        if (present(h)) call set_diagonal(h(:, :, k), [1, 2, 3], [real(dp) :: 2, 2, 2])
      case (3)
        f(k) = x(1) + x(2) + x(3) - 1
        if (present(g)) g(:, k) = 1
      case (4)
        f(k) = x(1) + x(2) - x(3) + 1
        if (present(g)) g(:, k) = [1, 1, -1]
      case (5)
        r = 5*x(3) - x(1) + 1
        f(k) = 2*x(1)**3 + 6*x(2)**2 + 2*r**2
        if (present(g)) g(:, k) = [6*x(1)**2 - 4*r, 12*x(2), 20*r]
        if (present(h)) call set_diagonal(h(:, :, k), [1, 2, 3], [real(dp) :: 12*x(1) + 4, 12, 100])
        if (present(h)) h(1, 3, k) = -20
      case default
        f(k) = x(1)**2 - 9*x(3)
        if (present(g)) g(:, k) = [real(dp) :: 2*x(1), 0, -9]
        if (present(h)) h(1, 1, k) = 2
      end select
    end do
  end subroutine evd52

  !> Shor (report 3.12): b_k |x - a_k|^2.
  pure subroutine shor(x, first, last, f, g, h)
    real(dp), intent(in) :: x(5)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(5, first:last), h(5, 5, first:last)

    real(dp), parameter :: a(5, 10) = reshape([ &
      0, 0, 0, 0, 0,   2, 1, 1, 1, 3,   1, 2, 1, 1, 2,   1, 4, 1, 2, 2,   3, 2, 1, 0, 1, &
      0, 2, 1, 0, 1,   1, 1, 1, 1, 1,   1, 0, 1, 2, 1,   0, 0, 2, 1, 0,   1, 1, 2, 0, 0], [5, 10])
    real(dp), parameter :: b(10) = [10, 50, 100, 20, 40, 30, 17, 25, 60, 35]/10.0_dp
    integer :: i, k

    do k = first, last
      f(k) = b(k)*sum((x - a(:, k))**2)
      if (present(g)) g(:, k) = 2*b(k)*(x - a(:, k))
      if (present(h)) call set_diagonal(h(:, :, k), [(i, i=1, 5)], [(2*b(k), i=1, 5)])
    end do
  end subroutine shor

  subroutine fill_maxquad()
    integer :: i, j, k
    real(dp), volatile :: piece, row  ! make the C library compute the tables, and not the compiler

    do k = 1, 5
      piece = k
      do i = 1, 10
        row = i
        maxquad_b(k, i) = exp(row/piece)*sin(row*piece)
        maxquad_a(k, i, i) = abs(sin(piece))*row/10  ! this term first, and divided last, as in the original
        do j = 1, 10
          if (j == i) cycle
          maxquad_a(k, j, i) = exp(min(row, real(j, dp))/max(i, j))*cos(row*j)*sin(piece)
          maxquad_a(k, i, i) = maxquad_a(k, i, i) + abs(maxquad_a(k, j, i))
        end do
      end do
    end do
  end subroutine fill_maxquad

  !> Maxquad (report 3.16): x' A_k x - x' b_k.
  pure subroutine maxquad(legacy_rounding, x, first, last, f, g, h)
    logical, value :: legacy_rounding
    real(dp), intent(in) :: x(10)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(10, first:last), h(10, 10, first:last)

    integer :: i, j, k
    real(dp) :: total(6), row(6), slope(10)

    ! All five sums are computed at once: each is limited by the latency of its additions, so five cost no more than
    ! one. The compiler vectorises these loops only if it does not unroll them.
    total = 0
    do i = 1, 10
      if (.not. legacy_rounding) then  ! half the terms, by symmetry, in independent row sums
        row = maxquad_a(:, i, i)*x(i) - maxquad_b(:, i)
        !GCC$ unroll 1
        do j = 1, i - 1
          row = row + maxquad_a(:, j, i)*(2*x(j))
        end do
        total = total + row*x(i)
        cycle
      end if
      total = total - maxquad_b(:, i)*x(i)  ! one running sum over all terms, as in the original
      !GCC$ unroll 1
      do j = 1, 10
        total = total + maxquad_a(:, j, i)*x(i)*x(j)
      end do
    end do
    f = total(first:last)
    if (.not. present(g)) return
    do k = first, last
      slope = -maxquad_b(k, :)  ! summed from -b, as in the original
      do j = 1, 10
        slope = slope + maxquad_a(k, :, j)*(2*x(j))
      end do
      g(:, k) = slope
      if (present(h)) h(:, :, k) = 2*maxquad_a(k, :, :)
    end do
  end subroutine maxquad

  !> The sum of the squares of the k-th `width` variables. Maxq (report 3.19) has width 1.
  pure subroutine squares(width, n, x, first, last, f, g, h)
    integer, intent(in) :: width, n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer :: i, k

    do k = first, last
      f(k) = 0
      do i = width*(k - 1) + 1, width*k
        f(k) = f(k) + x(i)**2
        if (present(g)) g(i, k) = 2*x(i)
        if (present(h)) h(i, i, k) = 2
      end do
    end do
  end subroutine squares

  !> Maxl (report 3.20): |x_k|, differentiated by the sign bit of x_k.
  pure subroutine magnitudes(n, x, first, last, f, g)
    integer, intent(in) :: n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last)

    integer :: k

    do k = first, last
      f(k) = abs(x(k))
      if (present(g)) g(k, k) = sign(1.0_dp, x(k))
    end do
  end subroutine magnitudes

  !> Goffin (report 3.22): 50 x_k - sum(x).
  pure subroutine goffin(x, first, last, f, g)
    real(dp), intent(in) :: x(50)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(50, first:last)

    integer :: k

    f = 50*x(first:last) - sum(x)
    if (.not. present(g)) return
    g = -1
    do k = first, last
      g(k, k) = 49
    end do
  end subroutine goffin

  !> The rows of the Hilbert matrix times x (report 3.23, 3.24), for n <= 50. With `legacy_rounding` each term
  !> is a quotient, as in the original. Otherwise it is a product with a reciprocal, which is faster.
  pure subroutine hilbert(legacy_rounding, n, x, first, last, f, g)
    logical, value :: legacy_rounding
    integer, intent(in) :: n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last)

    integer :: j, k
    integer, parameter :: lanes = 10
    real(dp), parameter :: divisor(99 + lanes) = [(k, k=1, 99 + lanes)], r(99 + lanes) = 1/divisor
    real(dp) :: rows(50 + lanes), total(lanes)

    if (first == last .and. legacy_rounding) then
      f = sum(x/divisor(first:first + n - 1))
    else
      do k = first, last, lanes  ! `lanes` rows at once
        total = 0
        if (legacy_rounding) then
          do j = 1, n
            total = total + x(j)/divisor(k + j - 1:k + j + lanes - 2)
          end do
        else
          do j = 1, n
            total = total + x(j)*r(k + j - 1:k + j + lanes - 2)
          end do
        end if
        rows(k:k + lanes - 1) = total
      end do
      f = rows(first:last)
    end if
    if (.not. present(g)) return
    do k = first, last
      g(:, k) = r(k:k + n - 1)
    end do
  end subroutine hilbert

  !> MAD8 (report 4.10), with 2n - 2 functions: c x_i^2 - 1 + the sum of the other variables, where i = k/2 + 1,
  !> and c = 2 for odd k and 1 for even k.
  pure subroutine mad8(n, x, first, last, f, g, h)
    integer, intent(in) :: n, first, last
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer :: i, k
    real(dp) :: c, total

    total = -1  ! summed from -1, as in the original
    do i = 1, n
      total = total + x(i)
    end do
    if (present(g)) g = 1
    do k = first, last
      i = k/2 + 1
      c = 1 + mod(k, 2)
      f(k) = total + x(i)*(c*x(i) - 1)  ! x_i is added and taken away again, as in the original
      if (present(g)) g(i, k) = (1 + 2*c*x(i)) - 1  ! 2 c x_i, rounded as in the original
      if (present(h)) h(i, i, k) = 2*c
    end do
  end subroutine mad8

end module lvtest_quadratics
