!> Transformer as the original computes it, with each stage's coefficients rounded to binary32.
!>
!> Formulas for the derivatives that are equal without that rounding differ with it, so these are the original's own.
!> Every product and quotient here is in the order that gives the original's bits. With D = v_1 + w_1 and K = 2/D^2,
!>
!>     d rho/d x_p = K n_p,    d D/d x_p = e_p,    d n_q/d x_p = t(p, q) for p <= q.
module lvtest_rounded_transformer
  use lvtest_base, only: dp, to_binary32
  use lvtest_transformer, only: line_t, start_lines, propagate
  implicit none(type, external)
  private
  public :: rounded_transformer

  complex(dp), parameter :: j = (0.0_dp, 1.0_dp), two = (2.0_dp, 0.0_dp)

contains

  pure subroutine rounded_transformer(x, first, last, f, g, h)
    real(dp), intent(in) :: x(6)
    integer, intent(in) :: first, last
    real(dp), intent(out) :: f(first:last)
    real(dp), intent(inout), optional :: g(6, first:last), h(6, 6, first:last)

    integer :: k
    complex(dp) :: total, rho, lead, by_length(3), by_impedance(3), n(6)
    type(line_t) :: lines(1)

    do k = first, last
      call start_lines(.true., x, k, k, lines)
      associate (line => lines(1), v => lines(1)%v, w => lines(1)%w)
        line%diagonal = to_binary32(line%diagonal)
        line%series = to_binary32(line%series)
        line%shunt = to_binary32(line%shunt)
        call propagate(line)
        total = v(1) + w(1)
        rho = 1 - quotient(2*v(1), total)  ! not (w - v)/(w + v), as in the original
        f(k) = abs(rho)
        if (.not. present(g)) cycle
        lead = quotient(two, total)*conjg(rho)
        by_length = line%theta*(w(:3)*v(2:) - w(2:)*v(:3))
        by_impedance = w(:3)*v(:3) - w(2:)*v(2:)
        ! Not from n below: each has one division by a product, as in the original.
        g(1::2, k) = real(lead*quotient(by_length, total*line%s), dp)/f(k)
        g(2::2, k) = real(lead*quotient(by_impedance, total*line%z), dp)/f(k)
        if (.not. present(h)) cycle
        n(1::2) = divided(by_length, line%s)
        n(2::2) = divided(by_impedance, line%z)
        call rounded_hessian(line, n, rho, f(k), h(:, :, k))
      end associate
    end do
  end subroutine rounded_transformer

  pure subroutine rounded_hessian(line, n, rho, f, h)
    type(line_t), intent(in) :: line
    complex(dp), intent(in) :: n(6), rho
    real(dp), intent(in) :: f
    real(dp), intent(inout) :: h(6, 6)

    integer :: m, p
    real(dp) :: g(6)
    complex(dp) :: total, gain, lead, alpha(3), beta(3), e(6), by_n, t

    associate (v => line%v, w => line%w, z => line%z, c => line%c, s => line%s)
      ! D = alpha_m v_m + beta_m w_m. Only the first stage has its coefficients rounded here, as in the original.
      alpha(:2) = [(1.0_dp, 0.0_dp), cmplx(line%diagonal(1), line%shunt(1), dp)]
      beta(:2) = [(1.0_dp, 0.0_dp), cmplx(line%diagonal(1), line%series(1), dp)]
      alpha(3) = alpha(2)*c(2) + j*((beta(2)*s(2))*z(2))  ! brackets here and below as in the original
      beta(3) = beta(2)*c(2) + j*divided(alpha(2)*s(2), z(2))
      e(1::2) = j*((divided(alpha*w(:3), z) + (beta*v(:3))*z)*line%theta)
      e(2::2) = j*((beta*v(2:) - divided(alpha*w(2:), z**2))*s)

      total = v(1) + w(1)
      gain = quotient(two, total*total)
      lead = conjg(rho)*gain
      g = real(lead*n, dp)/f  ! the gradient again, rounded differently, as in the original
      do p = 1, 6
        by_n = conjg(gain*n(p))*gain - conjg(rho)*(2*(e(p)*quotient(gain, total)))
        h(p, p:) = (real(by_n*n(p:), dp) - g(p)*g(p:))/f
      end do
      do m = 1, 3
        p = 2*m
        t = j*(v(m)*v(m) + divided(w(m), z(m))*divided(w(m), z(m)))  ! w/z is squared, and not w, as in the original
        h(p - 1, p) = h(p - 1, p) + real((lead*line%theta)*t, dp)/f
        t = j*((v(m)*v(m + 1) - divided(w(m)*w(m + 1), z(m)**2))*s(m)) - n(p)
        h(p, p) = h(p, p) + real(divided(lead, z(m))*t, dp)/f
      end do
    end associate
  end subroutine rounded_hessian

  !> a/b by Smith's rule, as gfortran does it. Written out, since under link-time optimisation the operator can become
  !> a call of libgcc, which rounds differently on ARM.
  elemental complex(dp) function quotient(a, b)
    complex(dp), intent(in) :: a, b

    real(dp) :: ratio

    if (abs(b%re) < abs(b%im)) then
      ratio = b%re/b%im
      quotient = divided(cmplx(a%re*ratio + a%im, a%im*ratio - a%re, dp), b%re*ratio + b%im)
    else
      ratio = b%im/b%re
      quotient = divided(cmplx(a%im*ratio + a%re, a%im - a%re*ratio, dp), b%im*ratio + b%re)
    end if
  end function quotient

  elemental complex(dp) function divided(a, r)
    complex(dp), intent(in) :: a
    real(dp), intent(in) :: r

    divided = cmplx(a%re/r, a%im/r, dp)
  end function divided

end module lvtest_rounded_transformer
