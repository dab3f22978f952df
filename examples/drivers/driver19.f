C     TEST19: F and the trace of the Hessian at the starting point,
C     then the best F in 100 steps of the subgradient method.
      PROGRAM DRV19
      INTEGER N,NEXT,IERR,IT,I
      DOUBLE PRECISION X(50),G(50),H(1275)
      DOUBLE PRECISION FMIN,XMAX,F0,F,BEST,GMAX,TRACE
      DO 50 NEXT=1,25
        N=50
        CALL TIUD19(N,X,FMIN,XMAX,NEXT,IERR)
        IF (IERR.NE.0) STOP 1
        CALL TFFU19(N,X,F0,NEXT)
        CALL TFHD19(N,X,H,NEXT)
        TRACE=0.0D0
        DO 10 I=1,N
          TRACE=TRACE+H(I*(I+1)/2)
   10   CONTINUE
        BEST=F0
        DO 40 IT=1,100
          CALL TFGU19(N,X,G,NEXT)
          GMAX=1.0D0
          DO 20 I=1,N
            GMAX=MAX(GMAX,ABS(G(I)))
   20     CONTINUE
          DO 30 I=1,N
            X(I)=X(I)-G(I)/(GMAX*IT)
   30     CONTINUE
          CALL TFFU19(N,X,F,NEXT)
          BEST=MIN(BEST,F)
   40   CONTINUE
        WRITE (*,'(2I4,1P,3E18.9)') NEXT,N,F0,TRACE,BEST
   50 CONTINUE
      END
