!> Partial functions made of exponentials and powers.
module lvtest_exponentials
  use lvtest_base, only: dp, add_outer, add_cross
  use lvtest_elementary, only: exp_each
  implicit none(type, external)
  private
  public :: polak2, polak2_weights, polak3, polak3_weights, equil, equil_sums, equil_b

  integer :: i_  ! only gives the implied loop below its type
  real(dp), parameter :: polak2_weights(10) = [real(dp) :: 1e-8_dp, 1, 1, 4, 1, 1, 1, 1, 1, 1]
  real(dp), parameter :: polak3_weights(20) = [(i_, i_=1, 20)]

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
    real(dp) :: others, y2

    others = w(1)*x(1)**2 + sum(w(3:)*x(3:)**2)
    do k = first, last
      y2 = x(2) + merge(shift, -shift, k == 1)
      f(k) = exp(others + w(2)*y2**2)
      if (.not. present(g)) cycle
      g(:, k) = 2*w*x
      g(2, k) = 2*w(2)*y2
      if (present(h)) then
        do i = 1, n
          h(i, i, k) = 2*w(i)*f(k)
        end do
        call add_outer(h(:, :, k), f(k), g(:, k))
      end if
      g(:, k) = f(k)*g(:, k)
    end do
  end subroutine polak2

  !> Polak 3 (report 2.23): sum_(j=0..10) w_(k+j) exp((x_(j+1) - sin(k - 1 + 2j))^2).
  pure subroutine polak3(w, x, first, last, f, g, h)
    real(dp), intent(in) :: w(20), x(11)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(11, first:last), h(11, 11, first:last)

    integer :: j, k
    real(dp), parameter :: centre(11, 10) = reshape([((sin(real(k - 1 + 2*j, dp)), j=0, 10), k=1, 10)], [11, 10])
    real(dp) :: square(11, first:last), e(11, first:last)

    do k = first, last
      square(:, k) = (x - centre(:, k))**2
    end do
    call exp_each(.true., size(e), square, e)
    do k = first, last
      e(:, k) = w(k:k + 10)*e(:, k)
      f(k) = sum(e(:, k))
    end do
    if (.not. present(g)) return
    do k = first, last
      g(:, k) = 2*(x - centre(:, k))*e(:, k)
      if (.not. present(h)) cycle
      do j = 1, 11
        h(j, j, k) = (2 + 4*square(j, k))*e(j, k)
      end do
    end do
  end subroutine polak3

  !> EQUIL (report 4.7): the excess demand for good k, sum_j (a_kj p_j/(x_k^b_j s_j) - w_kj).
  pure subroutine equil(x, first, last, f, g, h)
    real(dp), intent(in) :: x(8)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(8, first:last), h(8, 8, first:last)

    integer :: i, j, k
    real(dp) :: u(8), p, s, share, ds(8), rate(8)

    f = 0
    do j = 1, 5
      call equil_sums(x, j, u, p, s)
      ds = (1 - equil_b(j))*u/s  ! the gradient of log s
      do k = first, last
        share = u(k)/s
        f(k) = f(k) + (share*p - equil_w(k, j))
        if (.not. present(g)) cycle
        rate = -ds  ! the gradient of log(share)
        rate(k) = rate(k) - equil_b(j)/x(k)
        g(:, k) = g(:, k) + share*(equil_w(:, j) + p*rate)
        if (.not. present(h)) cycle
        call add_cross(h(:, :, k), share, equil_w(:, j), rate)
        call add_outer(h(:, :, k), share*p, rate)
        call add_outer(h(:, :, k), share*p, ds)
        do i = 1, 8
          h(i, i, k) = h(i, i, k) + share*p*equil_b(j)*ds(i)/x(i)
        end do
        h(k, k, k) = h(k, k, k) + share*p*equil_b(j)/x(k)**2
      end do
    end do
  end subroutine equil

  !> For consumer j of EQUIL: u_i = a_ij/x_i^b_j, the income p = sum_i w_ij x_i, and s = sum_i a_ij x_i^(1 - b_j).
  pure subroutine equil_sums(x, j, u, p, s)
    real(dp), intent(in) :: x(8)
    integer, intent(in) :: j
    real(dp), intent(out) :: u(8), p, s

    u = equil_a(:, j)*x**(1 - equil_b(j))
    s = sum(u)
    u = u/x
    p = sum(equil_w(:, j)*x)
  end subroutine equil_sums

end module lvtest_exponentials
