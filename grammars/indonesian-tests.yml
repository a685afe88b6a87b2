# Part of indonesian.yaml: what `morphkit test indonesian` checks.

tests:
  Nouns:
    buku+N+Sg: buku
    buku+N+Pl: buku-buku
    wanita+N+Pl: [wanita-wanita, ~wanita-buku]
    anak+N+Pl+Poss3: [anak-anaknya, ~anaknya-anaknya]
    rumah+N+Sg+Poss1+Foc: rumahkulah
    buah+N+Red+An: buah-buahan
    daun+N+Coll: dedaunan
  Nouns that no lexicon lists:
    komputer+N+Pl: komputer-komputer
    komputer+N+Pl+Poss3: komputer-komputernya
    xilofon+N+Pl+Poss2: xilofon-xilofonmu
  The nasal replaces a consonant:
    pukul+V+Act: [memukul, ~mempukul]
    tulis+V+Act: menulis
    kirim+V+Act: mengirim
    sapu+V+Act: menyapu
  The nasal assimilates, or is lost:
    baca+V+Act: membaca
    fitnah+V+Act: memfitnah
    dengar+V+Act: mendengar
    cuci+V+Act: mencuci
    ziarah+V+Act+I: menziarahi
    goreng+V+Act: menggoreng
    hitung+V+Act: menghitung
    ambil+V+Act: mengambil
    lihat+V+Act: melihat
    nyanyi+V+Act: menyanyi
  Clusters, short roots and exceptions:
    proses+V+Act: memproses
    kritik+V+Act: mengkritik
    syukur+V+Act+I: mensyukuri
    cat+V+Act: mengecat
    cat+V+Pass: dicat
    punya+V+Act+I: mempunyai
    konsumsi+V+Act: [mengonsumsi, mengkonsumsi]
  Other voices:
    tulis+V+Pass+Pron3: ditulisnya
    tulis+V+Pass+Ag1+Kan: kutuliskan
    baca+V+Kan+Foc: bacakanlah
    main+V+Mid: bermain
    renang+V+Mid: berenang
    kerja+V+Mid: bekerja
    ajar+V+Mid: belajar
    buka+V+Nvol: terbuka
    rasa+V+Nvol: terasa
    beli+V+Act+I: []
  Stacked affixes:
    besar+Per+V+Act: memperbesar
    ajar+Per+V+Act+I+Pron3: mempelajarinya
    kerja+Per+V+Pass+Kan: dipekerjakan
    henti+Ber+V+Act+Kan: memberhentikan
    tahu+Ke+V+Act+I: mengetahui
    tuju+Se+V+Act+I: menyetujui
    tawa+Ter+V+Act+Kan: menertawakan
  Doubled verbs:
    kirim+V+Act+Iter: [mengirim-ngirim, ~mengirim-kirim]
    baca+V+Act+Iter: membaca-baca
    cat+V+Act+Iter: mengecat-ngecat
    potong+V+Pass+Iter: dipotong-potong
    jalan+V+Iter: jalan-jalan
    lari+V+Mid+Iter+An: berlari-larian
    main+Per+V+Act+Iter+Kan: mempermain-mainkan
    pukul+V+Recp: pukul-memukul
    lihat+V+Recp: lihat-melihat
  Derived nouns:
    tulis+An+N+Pl: tulisan-tulisan
    tulis+PeN+N+Pl+Poss3: penulis-penulisnya
    proses+PeNAn+N+Sg: pemrosesan
    bom+PeNAn+N+Sg: pengeboman
    ajar+PerAn+N+Sg: pelajaran
    raja+KeAn+N+Pl: kerajaan-kerajaan
    tahu+Ke+PeNAn+N+Sg: pengetahuan
    tahu+Neg+KeAn+N+Sg: ketidaktahuan
    desa+PeAn+N+Sg: pedesaan
    sakit+PeN+V+Mid: berpenyakit
  Adjectives:
    besar+Adj+Sup: terbesar
    ramah+Adj+Sup: teramah
    baik+Adj+Equ+Red+Poss3: sebaik-baiknya
    merah+Adj+Approx: kemerah-merahan
  Nouns and adjectives as verbs:
    nama+V+Mid: bernama
    nama+V: []
    bersih+V+Act+Kan: membersihkan
    orang+N+Se: seorang
  Doubling with a change of sound:
    sayur+N+Echo: sayur-mayur
    balik+V+Echo: bolak-balik
    ramah+Adj+Echo: ramah-tamah
  Numbers:
    tiga+Num+Ord: ketiga
    dua+Num+Ord+Poss3: keduanya
    dua+Num+Mid: berdua
    ribu+Num+An: ribuan
    satu+PerAn+N+Sg: persatuan
    3+Num+Ord: [ke-3, ~ke3]
    1970+Num+An: 1970-an
  Function words and names:
    yang+Pron: yang
    kepada+Prep+Pron3: kepadanya
    apa+Pron+Q: apakah
    bukan+Part+Foc: bukanlah
    jakarta+Name: jakarta
