C     TEST06 at its starting points: F, the active partial function,
C     its largest gradient component and the trace of its Hessian.
      PROGRAM DRV06
      INTEGER N,NA,NEXT,IEXT,IERR,KA,KMAX,I
      DOUBLE PRECISION X(20),GA(20),HA(210)
      DOUBLE PRECISION FMIN,XMAX,F,FA,GMAX,TRACE
      DO 30 NEXT=1,25
        N=20
        NA=65
        CALL TIUD06(N,NA,X,FMIN,XMAX,NEXT,IEXT,IERR)
        IF (IERR.NE.0) STOP 1
        F=-1.0D60
        KMAX=1
        DO 10 KA=1,NA
          CALL TAFU06(N,KA,X,FA,NEXT)
          IF (IEXT.EQ.0) FA=ABS(FA)
          IF (FA.GT.F) THEN
            F=FA
            KMAX=KA
          END IF
   10   CONTINUE
        CALL TAGU06(N,KMAX,X,GA,NEXT)
        CALL TAHD06(N,KMAX,X,HA,NEXT)
        GMAX=0.0D0
        TRACE=0.0D0
        DO 20 I=1,N
          GMAX=MAX(GMAX,ABS(GA(I)))
          TRACE=TRACE+HA(I*(I+1)/2)
   20   CONTINUE
        WRITE (*,'(4I4,F7.1,1P,3E18.9)') NEXT,N,NA,KMAX,XMAX,
     &    F,GMAX,TRACE
   30 CONTINUE
      END
