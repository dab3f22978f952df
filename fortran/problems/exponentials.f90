!> Partial functions made of exponentials and powers.
module lvtest_exponentials
  use lvtest_base, only: dp
  use lvtest_elementary, only: exp_each
  implicit none(type, external)
  private
  public :: polak2, polak2_weights, polak3, polak3_weights, fill_polak3, equil

  integer :: i_  ! only gives the implied loop below its type
  real(dp), parameter :: polak2_weights(10) = [real(dp) :: 1e-8_dp, 1, 1, 4, 1, 1, 1, 1, 1, 1]
  real(dp), parameter :: polak3_weights(20) = [(i_, i_=1, 20)]
  real(dp), protected :: polak3_centres(11, 10)

  ! EQUIL's data, one consumer a column.
  real(dp), parameter :: equil_w(8, 5) = reshape([ &
    30, 10, 1, 1, 50, 1, 1, 60,   1, 100, 1, 1, 50, 1, 1, 1,   1, 90, 100, 1, 40, 1, 70, 1, &
    1, 1, 1, 100, 1, 30, 1, 1,   1, 1, 1, 1, 1, 1, 1, 110], [8, 5])/10.0_dp
  real(dp), parameter :: equil_a(8, 5) = reshape([ &
    10, 10, 10, 10, 10, 10, 10, 10,   20, 8, 10, 5, 10, 10, 10, 10,   10, 12, 8, 12, 16, 20, 6, 1, &
    20, 1, 6, 20, 10, 10, 10, 20,   12, 12, 8, 10, 12, 1, 30, 40], [8, 5])/10.0_dp
  real(dp), parameter :: equil_b(5) = [5, 12, 8, 20, 15]/10.0_dp

contains

  !> Polak 2 (report 2.22): exp(sum_i w_i y_i^2), at y = x + shift e_2 (k = 1) and y = x - shift e_2 (k = 2).
  pure subroutine polak2(w, shift, n, x, first, last, f, g, h)
    integer, intent(in) :: n, first, last
    real(dp), intent(in) :: w(n), shift, x(n)
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(n, first:last), h(n, n, first:last)

    integer :: i, k
    real(dp) :: y2, total

    do k = first, last
      y2 = x(2) + merge(shift, -shift, k == 1)
      total = w(1)*x(1)**2 + w(2)*y2**2  ! summed by rising i, as in the original
      do i = 3, n
        total = total + w(i)*x(i)**2
      end do
      f(k) = exp(total)
      if (.not. present(g)) cycle
      g(:, k) = (2*w*f(k))*x  ! brackets here and in h as in the original
      g(2, k) = (2*w(2)*f(k))*y2
      if (.not. present(h)) cycle
      do i = 1, n
        h(:i, i, k) = (2*w(:i)*g(i, k))*x(:i)
        if (i >= 2) h(2, i, k) = (2*w(2)*g(i, k))*y2
        h(i, i, k) = h(i, i, k) + 2*w(i)*f(k)
      end do
    end do
  end subroutine polak2

  subroutine fill_polak3()
    integer :: j, k
    real(dp), volatile :: angle  ! makes the C library compute the table, and not the compiler

    do k = 1, 10
      do j = 0, 10
        angle = k - 1 + 2*j
        polak3_centres(j + 1, k) = sin(angle)
      end do
    end do
  end subroutine fill_polak3

  !> Polak 3 (report 2.23): sum_(j=0..10) w_(k+j) exp((x_(j+1) - sin(k - 1 + 2j))^2).
  pure subroutine polak3(legacy_rounding, w, x, first, last, f, g, h)
    logical, value :: legacy_rounding
    real(dp), intent(in) :: w(20), x(11)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(11, first:last), h(11, 11, first:last)

    integer :: j, k
    real(dp) :: square(11, first:last), e(11, first:last)

    do k = first, last
      square(:, k) = (x - polak3_centres(:, k))**2
    end do
    call exp_each(.not. legacy_rounding, size(e, 1)*size(e, 2), square, e)
    do k = first, last
      f(k) = sum(w(k:k + 10)*e(:, k))
    end do
    if (.not. present(g)) return
    do k = first, last
      g(:, k) = (2*w(k:k + 10)*(x - polak3_centres(:, k)))*e(:, k)  ! brackets here and in h as in the original
      if (.not. present(h)) cycle
      do j = 1, 11
        h(j, j, k) = (2 + 4*square(j, k))*(w(k + j - 1)*e(j, k))
      end do
    end do
  end subroutine polak3

  !> EQUIL (report 4.7): the excess demand for good k, sum_j (a_kj p_j/(x_k^b_j s_j) - w_kj),
  !> where p_j = sum_i w_ij x_i and s_j = sum_i a_ij x_i^(1 - b_j).
  pure subroutine equil(legacy_rounding, exact, x, first, last, f, g, h)
    logical, value :: legacy_rounding  !! if false, x^b is taken as x/x^(1 - b), which halves the number of powers
    logical, value :: exact  !! if false, one term of each diagonal entry i of a Hessian has 1/x_k for 1/x_i
    real(dp), intent(in) :: x(8)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(8, first:last), h(8, 8, first:last)

    integer :: i, j, k
    real(dp) :: b, p, s, demand, demand_slope, power(8), divisor(8), ds(8), net(8)

    f = 0
    do j = 1, 5
      b = equil_b(j)
      power = x**(1 - b)
      s = sum(equil_a(:, j)*power)
      p = sum(equil_w(:, j)*x)
      do i = merge(1, first, present(g)), merge(8, last, present(g))
        if (legacy_rounding) then
          divisor(i) = x(i)**b*s
        else
          divisor(i) = x(i)/power(i)*s
        end if
      end do
      f = (f + equil_a(first:last, j)*p/divisor(first:last)) - equil_w(first:last, j)  ! order as in the original
      if (.not. present(g)) cycle
      ds = equil_a(:, j)*(1 - b)/divisor  ! the gradient of log s
      net = equil_w(:, j) - ds*p  ! s times the gradient of p/s
      do k = first, last
        demand = equil_a(k, j)/divisor(k)  ! for good k, per unit of the income p
        g(:, k) = g(:, k) + demand*net
        g(k, k) = g(k, k) - b*demand*p/x(k)
        if (.not. present(h)) cycle
        demand_slope = b*demand/x(k)  ! -d demand/d x_k, at fixed s
        do i = 1, 8
          ! The terms of h are grouped and added as in the original.
          h(:i, i, k) = h(:i, i, k) + demand*(2*(ds(i)*p)*ds(:i) - equil_w(:i, j)*ds(i) - equil_w(i, j)*ds(:i))
          h(i, i, k) = h(i, i, k) + b*demand/x(merge(i, k, exact))*ds(i)*p
        end do
        h(:k, k, k) = h(:k, k, k) - demand_slope*net(:k)
        h(k, k:, k) = h(k, k:, k) - demand_slope*net(k:)
        h(k, k, k) = h(k, k, k) + demand_slope*p*(b + 1)/x(k)
      end do
    end do
  end subroutine equil

end module lvtest_exponentials
