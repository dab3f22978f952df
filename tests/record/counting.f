C     The subgradient method on one collection, with its own counts.
C     Input: the collection; the scale of the step; and the NEXT at
C     which to fail, with how (1 abort, 2 STOP 3, 3 loop for ever).
      PROGRAM COUNTS
      DOUBLE PRECISION X(50),G(50),H(1275),XL(50),XU(50),CL(15),CU(15)
      DOUBLE PRECISION CG(750),FMIN,XMAX,F,FA,BEST,GMAX,SCALE,SIDE
      INTEGER IX(50),IC(15)
      READ (*,*) KC,SCALE,NFAIL,KFAIL
      DO 60 NEXT=1,MERGE(15,25,KC.EQ.22)
        N=50
        NA=200
        IF (KC.EQ.6) CALL TIUD06(N,NA,X,FMIN,XMAX,NEXT,IEXT,IERR)
        IF (KC.EQ.19) CALL TIUD19(N,X,FMIN,XMAX,NEXT,IERR)
        IF (KC.EQ.22) CALL TILD22(N,NA,NB,NC,X,IX,XL,XU,IC,CL,CU,CG,
     &    FMIN,XMAX,NEXT,IEXT,IERR)
        NFV=0
        NFG=0
        BEST=1.0D60
        DO 50 IT=1,20+NEXT
          NFV=NFV+1
          F=-1.0D60
          SIDE=1.0D0
          IF (KC.EQ.19) CALL TFFU19(N,X,F,NEXT)
          DO 10 KA=1,MERGE(0,NA,KC.EQ.19)
            IF (KC.EQ.6) CALL TAFU06(N,KA,X,FA,NEXT)
            IF (KC.EQ.22) CALL TAFU22(N,KA,X,FA,NEXT)
            IF (MERGE(ABS(FA),FA,IEXT.EQ.0).GT.F) THEN
              F=MERGE(ABS(FA),FA,IEXT.EQ.0)
              SIDE=MERGE(1.0D0,-1.0D0,F.EQ.FA)
              KMAX=KA
            END IF
   10     CONTINUE
          IF (F.LT.BEST.AND.F.GT.-1.0D60) BEST=F
          IF (NEXT.EQ.NFAIL.AND.IT.EQ.5) THEN
            IF (KFAIL.EQ.1) CALL ABORT
            IF (KFAIL.EQ.2) STOP 3
            PRINT *,'WAITING'
            FLUSH 6
            CALL SLEEP(100)
          END IF
C         Every third point is evaluated twice, and has no gradient
C         the first time.
          IF (MOD(IT,3).EQ.0) GO TO 50
          NFG=NFG+1
          IF (KC.EQ.6) CALL TAGU06(N,KMAX,X,G,NEXT)
          IF (KC.EQ.6) CALL TAHD06(N,KMAX,X,H,NEXT)
          IF (KC.EQ.19) CALL TFGU19(N,X,G,NEXT)
          IF (KC.EQ.19) CALL TFHD19(N,X,H,NEXT)
          IF (KC.EQ.22) CALL TAGU22(N,KMAX,X,G,NEXT)
          GMAX=MAX(1.0D0,MAXVAL(ABS(G(:N))))
          X(:N)=X(:N)-(SIDE*SCALE/(GMAX*IT))*G(:N)
   50   CONTINUE
        WRITE (*,'(3I5,ES26.17)') NEXT,NFV,NFG,BEST
   60 CONTINUE
      END
