!> Problems of Hock and Schittkowski (1981) that the report does not have.
module lvtest_hock_schittkowski
  use lvtest_base, only: dp, add_outer
  use lvtest_jets, only: jet_t, operator(+), operator(-), operator(*), operator(**), exp
  use lvtest_rosen_suzuki, only: rosen_suzuki
  implicit none(type, external)
  private
  public :: small_programme, hs43, hs110, hs117, hs118

contains

  !> t(1) is the objective of problem `number`, and the next terms are its nonlinear constraints, t <= 0.
  pure subroutine small_programme(number, x, t)
    integer, intent(in) :: number
    type(jet_t), intent(in) :: x(6)
    type(jet_t), intent(out) :: t(7)

    type(jet_t) :: u, v

    select case (number)
    case (12)
      t(1) = 0.5_dp*x(1)**2 + x(2)**2 - x(1)*x(2) - 7*(x(1) + x(2))
      t(2) = 4*x(1)**2 + x(2)**2 - 25
    case (29)
      t(1) = -x(1)*x(2)*x(3)
      t(2) = x(1)**2 + 2*x(2)**2 + 4*x(3)**2 - 48
    case (30)
      t(1) = x(1)**2 + x(2)**2 + x(3)**2
      t(2) = -x(1)**2 - x(2)**2 + 1
    case (31)
      t(1) = 9*x(1)**2 + x(2)**2 + 9*x(3)**2
      t(2) = -x(1)*x(2) + 1
    case (32)
      t(1) = (x(1) + 3*x(2) + x(3))**2 + 4*(x(1) - x(2))**2
      t(2) = x(1)**3 - 6*x(2) - 4*x(3) + 3
    case (33)
      t(1) = (x(1) - 1)*(x(1) - 2)*(x(1) - 3) + x(3)
      t(2) = x(1)**2 + x(2)**2 - x(3)**2
      t(3) = -x(1)**2 - x(2)**2 - x(3)**2 + 4
    case (34, 66)
      t(1) = merge(-x(1), 0.2_dp*x(3) - 0.8_dp*x(1), number == 34)
      t(2) = exp(x(1)) - x(2)
      t(3) = exp(x(2)) - x(3)
    case (51)
      t(1) = (x(1) - x(2))**2 + (x(2) + x(3) - 2)**2 + (x(4) - 1)**2 + (x(5) - 1)**2
    case (57)
      t(1) = hs57(x)
      t(2) = (x(1) - 0.49_dp)*x(2) + 0.09_dp
    case (76)
      t(1) = x(1)**2 + 0.5_dp*x(2)**2 + x(3)**2 + 0.5_dp*x(4)**2 - x(1)*x(3) + x(3)*x(4) - x(1) - 3*x(2) + x(3) - x(4)
    case (84)
      call hs84(x, t)
    case default  ! 93
      u = x(1)*x(4)*(x(1) + x(2) + x(3))
      v = x(2)*x(3)*(x(1) + 1.57_dp*x(2) + x(4))
      t(1) = (0.0607_dp*x(5)**2 + 0.0204_dp)*u + (0.0437_dp*x(6)**2 + 0.0187_dp)*v
      t(2) = -0.001_dp*x(1)*x(2)*x(3)*x(4)*x(5)*x(6) + 2.07_dp
      t(3) = 0.00062_dp*x(5)**2*u + 0.00058_dp*x(6)**2*v - 1
    end select
  end subroutine small_programme

  !> The sum of the squares of x1 + (0.49 - x1) exp(-x2 (a_i - 8)) - b_i.
  pure type(jet_t) function hs57(x) result(total)
    type(jet_t), intent(in) :: x(6)

    integer, parameter :: a(44) = [ &
      8, 8, 10, 10, 10, 10, 12, 12, 12, 12, 14, 14, 14, 16, 16, 16, 18, 18, 20, 20, 20, 22, &
      22, 22, 24, 24, 24, 26, 26, 26, 28, 28, 30, 30, 30, 32, 32, 34, 36, 36, 38, 38, 40, 42]
    real(dp), parameter :: b(44) = [ &
      49, 49, 48, 47, 48, 47, 46, 46, 45, 43, 45, 43, 43, 44, 43, 43, 46, 45, 42, 42, 43, 41, &
      41, 40, 42, 40, 40, 41, 40, 41, 41, 40, 40, 40, 38, 41, 40, 40, 41, 38, 40, 40, 39, 39]/100.0_dp
    integer :: i

    total = jet_t()
    do i = 1, 44
      total = total + (x(1) - (x(1) - 0.49_dp)*exp((8 - a(i))*x(2)) - b(i))**2
    end do
  end function hs57

  !> With u_k = x1 (c_k1 + c_k2 x2 + ... + c_k5 x5): minimise 24345 - u_0 subject to 0 <= u_k <= limit_k.
  pure subroutine hs84(x, t)
    type(jet_t), intent(in) :: x(6)
    type(jet_t), intent(out) :: t(7)

    real(dp), parameter :: c(5, 0:3) = reshape([ &
      -8720288.849_dp, 150512.5253_dp, -156.6950325_dp, 476470.3222_dp, 729482.8271_dp, &
      -145421.402_dp, 2931.1506_dp, -40.427932_dp, 5106.192_dp, 15711.36_dp, &
      -155011.1084_dp, 4360.53352_dp, 12.9492344_dp, 10236.884_dp, 13176.786_dp, &
      -326669.5104_dp, 7390.68412_dp, -27.8986976_dp, 16643.076_dp, 30988.146_dp], [5, 4])
    integer, parameter :: limit(3) = [294000, 294000, 277200]
    integer :: k
    type(jet_t) :: u(0:3)

    do k = 0, 3
      u(k) = x(1)*(c(2, k)*x(2) + c(3, k)*x(3) + c(4, k)*x(4) + c(5, k)*x(5) + c(1, k))
    end do
    t(1) = -u(0) + 24345
    do k = 1, 3
      t(2*k) = -u(k)
      t(2*k + 1) = u(k) - limit(k)
    end do
  end subroutine hs84

  !> No. 43, as terms: the report's Rosen-Suzuki, with one more x1^2 in the last.
  pure subroutine hs43(n, x, m, which, f, g, h)
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    call rosen_suzuki(n, x, m, which, f, g, h)
    if (which(m) /= 4) return
    f(m) = f(m) + x(1)**2
    if (present(g)) g(1, m) = g(1, m) + 2*x(1)
    if (present(h)) h(1, 1, m) = h(1, 1, m) + 2
  end subroutine hs43

  !> No. 110: sum(log(x - 2)^2 + log(10 - x)^2) - product(x)^0.2.
  pure subroutine hs110(x, f, g, h)
    real(dp), intent(in) :: x(10)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(10), h(10, 10)

    integer :: i
    real(dp) :: low(10), high(10), mean

    low = log(x - 2)
    high = log(10 - x)
    mean = product(x)**0.2_dp
    f = sum(low**2 + high**2) - mean
    if (present(g)) g = 2*low/(x - 2) - 2*high/(10 - x) - 0.2_dp*mean/x
    if (.not. present(h)) return
    do i = 1, 10
      h(i, i) = 2*(1 - low(i))/(x(i) - 2)**2 + 2*(1 - high(i))/(10 - x(i))**2 + 0.2_dp*mean/x(i)**2
    end do
    call add_outer(h, -0.04_dp*mean, 1/x)
  end subroutine hs110

  !> No. 117, the dual of Colville 1, as terms in x = (w, y): 2 sum d y^3 + y' C y - b' w, and then P_1 to P_5.
  pure subroutine hs117(n, x, m, which, f, g, h)
    use lvtest_colville, only: a, b, d, cubic, dual_constraint, dual_slope
    integer, intent(in) :: n, m, which(m)
    real(dp), intent(in) :: x(n)
    real(dp), intent(out) :: f(m)
    real(dp), intent(inout), optional :: g(n, m), h(n, n, m)

    integer :: i, j
    real(dp) :: dy(5), dyy(5, 5)

    do j = 1, m
      i = which(j) - 1
      if (i == 0) then
        call cubic(2.0_dp, 5, x(11:15), f(j), dy, dyy)
        f(j) = f(j) - sum(b*x(:10))
        if (present(g)) g(:, j) = [-b, dy]
        if (present(h)) h(11:, 11:, j) = dyy
      else
        f(j) = dual_constraint(i, x(11:15), x(:10))
        if (present(g)) g(:, j) = [a(i, :), dual_slope(i, x(11:15))]
        if (present(h)) h(10 + i, 10 + i, j) = -6*d(i)
      end if
    end do
  end subroutine hs117

  !> No. 118: sum(a x + b x^2), with the same three a and b in each of five periods.
  pure subroutine hs118(x, f, g, h)
    real(dp), intent(in) :: x(15)
    real(dp), intent(out) :: f
    real(dp), intent(inout), optional :: g(15), h(15, 15)

    integer :: i
    real(dp), parameter :: a(15) = [(2.3_dp, 1.7_dp, 2.2_dp, i=1, 5)], b(15) = [(1e-4_dp, 1e-4_dp, 1.5e-4_dp, i=1, 5)]

    f = sum((a + b*x)*x)
    if (present(g)) g = a + 2*b*x
    if (.not. present(h)) return
    do i = 1, 15
      h(i, i) = 2*b(i)
    end do
  end subroutine hs118

end module lvtest_hock_schittkowski
