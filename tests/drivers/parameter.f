C     The liberties that public drivers take. N is a PARAMETER, so it
C     lies in read-only memory and a store to it is a segmentation
C     fault. NB and NC are never set, TILD22 is called as EILD22, and
C     TR48 is evaluated before any initiation, with no data file.
      PROGRAM PARAM
      INTEGER N48,N20
      PARAMETER (N48=48,N20=20)
      INTEGER NA,NB,NC,IEXT,IERR,I,IX(N20),IC(4)
      DOUBLE PRECISION X(N48),G(N48),H(N48*(N48+1)/2)
      DOUBLE PRECISION XL(N20),XU(N20),CL(4),CU(4),CG(4*N20)
      DOUBLE PRECISION FMIN,XMAX,F
      DO 10 I=1,N48
        X(I)=10*I
   10 CONTINUE
      CALL TFFU19(N48,X,F,21)
      CALL TFGU19(N48,X,G,21)
      CALL TFHD19(N48,X,H,21)
      WRITE (*,'(1P,3E24.15)') F,G(N48),H(1)
      CALL TIUD19(N48,X,FMIN,XMAX,21,IERR)
      CALL TFFU19(N48,X,F,21)
      WRITE (*,'(I4,1P,E24.15)') IERR,F
C     Goffin needs 50 variables.
      CALL TIUD19(N48,X,FMIN,XMAX,22,IERR)
      WRITE (*,'(I4)') IERR
      NA=65
      CALL TIUD06(N20,NA,X,FMIN,XMAX,21,IEXT,IERR)
      CALL TAFU06(N20,NA,X,F,21)
      CALL TAGU06(N20,NA,X,G,21)
      CALL TAHD06(N20,5,X,H,21)
      WRITE (*,'(2I4,1P,3E24.15)') IERR,NA,F,G(1),H(1)
      NA=165
      CALL EILD22(N20,NA,NB,NC,X,IX,XL,XU,IC,CL,CU,CG,FMIN,XMAX,
     &  9,IEXT,IERR)
      CALL TAFU22(N20,NA,X,F,9)
      CALL TAGU22(N20,NA,X,G,9)
      CALL TAHD22(N20,5,X,H,9)
      WRITE (*,'(4I4,1P,3E24.15)') IERR,NA,NB,NC,F,G(1),H(1)
      END
