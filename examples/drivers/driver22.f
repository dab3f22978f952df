C     TEST22 at its starting points: the largest violation, F, and over
C     all KA the largest gradient component and the sum of the traces.
      PROGRAM DRV22
      INTEGER N,NA,NB,NC,NEXT,IEXT,IERR,KA,KC,I,IX(20),IC(15)
      DOUBLE PRECISION X(20),XL(20),XU(20),CL(15),CU(15),CG(300)
      DOUBLE PRECISION GA(20),HA(210)
      DOUBLE PRECISION FMIN,XMAX,F,FA,C,VIOL,GMAX,TRACE
      DO 60 NEXT=1,15
        N=20
        NA=165
        CALL TILD22(N,NA,NB,NC,X,IX,XL,XU,IC,CL,CU,CG,FMIN,XMAX,
     &    NEXT,IEXT,IERR)
        IF (IERR.NE.0) STOP 1
        VIOL=0.0D0
        DO 10 I=1,NB
          IF (MOD(IX(I),2).EQ.1) VIOL=MAX(VIOL,XL(I)-X(I))
          IF (IX(I).GE.2) VIOL=MAX(VIOL,X(I)-XU(I))
   10   CONTINUE
        DO 30 KC=1,NC
          C=0.0D0
          DO 20 I=1,N
            C=C+CG((KC-1)*N+I)*X(I)
   20     CONTINUE
          IF (MOD(IC(KC),2).EQ.1) VIOL=MAX(VIOL,CL(KC)-C)
          IF (IC(KC).GE.2) VIOL=MAX(VIOL,C-CU(KC))
   30   CONTINUE
        F=-1.0D60
        GMAX=0.0D0
        TRACE=0.0D0
        DO 50 KA=1,NA
          CALL TAFU22(N,KA,X,FA,NEXT)
          CALL TAGU22(N,KA,X,GA,NEXT)
          CALL TAHD22(N,KA,X,HA,NEXT)
          IF (IEXT.EQ.0) FA=ABS(FA)
          F=MAX(F,FA)
          DO 40 I=1,N
            GMAX=MAX(GMAX,ABS(GA(I)))
            TRACE=TRACE+HA(I*(I+1)/2)
   40     CONTINUE
   50   CONTINUE
        WRITE (*,'(5I4,F10.4,1P,3E16.7)') NEXT,N,NA,NB,NC,VIOL,
     &    F,GMAX,TRACE
   60 CONTINUE
      END
