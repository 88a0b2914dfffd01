"""The words of which headers are made. A header is made of `CONCEPTS`, and one of the `TERMS` may be anywhere in it.

The languages are English, Turkish, Portuguese, French, German, Spanish, Italian, Indonesian, Korean and Chinese. Words
are written without case or accents. Among the concepts a phrase is written as one word, and a rule's column brings its
own. In a term, _ is a space that may be missing, and * is any letters.
"""

from alb_opt.core.units import UNIT_WORDS
from alb_opt.rules import COLUMNS

_WORDS = {
    "task": """task tasks operation operations op ops oper job jobs activity activities element elements step steps
        work process node nodes item is isi islem islemi islemler islemleri eleman elemani elemanlar elemanlari
        gorev gorevi gorevler operasyon operasyonu operasyonlar faaliyet faaliyetler aktivite oge ogesi adim tarefa
        tarefas operacao operacoes atividade atividades elemento elementos etapa etapas trabalho tache taches
        activite activites etape travail aufgabe aufgaben vorgang vorgange arbeit arbeitsgang avo tatigkeit schritt
        verrichtung aktivitat prozess tarea tareas operacion operaciones actividad actividades trabajo paso proceso
        operazione operazioni attivita compito compiti lavorazione lavoro tugas elemen kerja pekerjaan operasi
        aktivitas aktifitas kegiatan proses 작업 공정 요소 과업 활동 단위 任务 任務 工序 作业 作業 工作 操作 元素
        要素 活动 工步 单元""",
    "id": """id ids code key identifier kod kodu codigo cod identifiant kennung codice kode 코드 기호 代号 代码 编码
        代號""",
    "counter": """no nr num number numbers seq sequence index sl sr sira numara numarasi numero nro ordem ordre
        nummer lfd pos orden nomor urut urutan 번호 순번 순서 编号 編號 序号 序號 号""",
    "name": """name names description descriptions desc title label details ad adi isim ismi tanim tanimi aciklama
        aciklamasi nome descricao nom libelle designation intitule bezeichnung beschreibung benennung nombre
        descripcion descrizione nama deskripsi uraian 명 명칭 이름 내용 설명 名称 名稱 名 内容 內容 描述 说明""",
    "time": """time times unittime duration durations dur sure suresi sureler sureleri zaman zamani tempo tempos
        duracao temps duree durees zeit zeiten dauer tiempo tiempos duracion tempi durata waktu durasi 시간 공수
        时间 時間 工时 工時 时长 耗时 用时""",
    "standard": "standard std standart padrao alloue vorgabe estandar baku standar 표준 标准 標準",
    "sam": "sam smv",
    "mean": """average avg mean mu μ expected ortalama ort medio media moyen moyenne mittel mittlere mittelwert
        durchschnitt promedio rata ratarata 평균 平均""",
    "total": """total totals totale totales totaux sum subtotal subtotals toplam toplami soma somme soustotal summe
        gesamt insgesamt zwischensumme suma jumlah 합계 총계 소계 총 계 合计 合計 总计 總計 小计 总 共计 totaal
        totalt razem celkem osszesen yhteensa итого всего""",
    "cycle": "cycle ct cevrim ciclo zyklus siklus 사이클 싸이클 주기 周期 週期",
    "takt": "takt tact pitch bpt beat linetakt 택트 节拍 節拍",
    "predecessor": """predecessor predecessors predecesor pred preds precedence precedences precedent precedents
        preceding precededby mustfollow follows prerequisite prerequisites prereq prereqs dependson depends
        dependency dependencies deps requires previous prev prior comesafter thatmustprecede thatprecede oncul
        onculu onculler onculleri onceki oncelik oncelikler oncelikli onceligi predecessora predecessoras
        predecessores precedencia precedencias precedente precedentes antecessor antecessora antecessores
        antecessoras dependencia dependencias anterior anteriores predecesseur predecesseurs anteriorite
        anteriorites antecedent antecedents anterieure anterieures prealable prealables vorganger vorgaenger vorrang
        vorbedingung predecesora predecesoras predecesores antecesor antecesora antecesores antecesoras precedidapor
        previa previas predecessore predecessori precedenza precedenze precedenti pendahulu pendahuluan sebelumnya
        preseden presedensi prasyarat mendahului 선행 선후 紧前 緊前 前置 先行 前序 前道 前驱 优先""",
    "successor": """successor successors succ succs follower followers following followedby precedes next
        comesbefore mustprecede ardil ardili ardillar ardillari sonraki sucessor sucessora sucessores sucessoras
        successeur successeurs suivant suivante suivantes nachfolger sucesor sucesora sucesores sucesoras siguiente
        siguientes successore successori successivi pengikut penerus berikutnya selanjutnya 후행 후속 紧后 緊後 后续
        後續 后继 后置""",
    "from": "from source src before parent tail once origem avant von origen desde dari sebelum 시작 起点",
    "to": "to dest destination after child head sonra destino apres vers nach hasta ke sesudah setelah 끝 终点",
    "station": """station stations workstation workstations ws stn istasyon istasyonu istasyonlar estacao estacoes
        posto poste postes arbeitsplatz estacion estaciones puesto stazione postazione stasiun 작업장 스테이션
        작업대 工位 工作站 工站 工作地""",
    "low": """minimum shortest optimistic lower low enaz enkisa iyimser minimo minima otimista mini optimiste
        minimal minimale optimistisch optimistische optimista optimis 최소 낙관 最小 最短 乐观""",
    "likely": """likely mostlikely mode olasi enolasi provavel maisprovavel probable plusprobable wahrscheinlich
        wahrscheinlichste masprobable realistis 최빈 最可能""",
    "high": """max maximum longest pessimistic upper high maks maksimum encok enfazla enuzun kotumser maximo maxima
        pessimista maxi pessimiste maximal maximale pessimistisch pessimistische pesimista massimo pesimis maksimal
        최대 비관 最大 最长 悲观""",
    "demand": """demand demands mix share talep talebi talepler demanda demandas demande bedarf nachfrage domanda
        stuckzahl permintaan 수요 수요량 생산량 需求 需求量 产量""",
    "model": """model models product products variant urun modelo produto modele produit modell produkt producto
        modello prodotto produk 모델 제품 型号 产品""",
    "available": "available disponivel disponible verfugbare disponibile kullanilabilir tersedia 가용 可用",
    "settings": """settings setting parameters params config ayarlar parametreler parametros parametres
        einstellungen impostazioni parametri parameter pengaturan 설정 设置 参数""",
    # Numbers that are no task time, however the rest of the header reads.
    "other": """count numberof noof nombredepredecesseurs numerodepredecesores numerodepredecessores qty quantity
        cost price weight rate rating allowance frequency workers operators start end finish idle slack cumulative
        cum stdev sd deviation variance load efficiency level rank earliest latest unnamed date unit units adet
        miktar maliyet agirlik sayisi kumulatif custo quantidade peso cout quantite poids anzahl menge kosten
        manpower headcount inicio fim fin debut inizio baslangic bitis gewicht costo cantidad biaya bobot 수량 인원
        비용 数量 人数 成本""",
    # "min" is the least of a range or a minute, which only the other headers can tell.
    "min": "min",
    **{f"in {unit}": words for unit, words in UNIT_WORDS.items()},
    "filler": """of the in for per other additional perunit perpiece that must immediate immediately direct directly
        processing proc execution current assigned relation relations relationship relationships list estimated
        observed content grand line customer daily day assembly mevcut iliski iliskisi iliskileri dogrudan genel ara
        montaj de da do das dos em imediata imediatas imediato imediatos direta diretas atual execucao geral du des
        d en la le l immediates immediat immediats actuel operatoire direkte direkter unmittelbare bearbeitung
        ausfuhrung montage beziehung beziehungen der del inmediata inmediatas inmediato inmediatos actual ejecucion
        di della immediati yang langsung dalam 소요 직전 관계 현재 직접 关系 直接 当前 加工 持续""",
}

CONCEPTS = {word: column.name for column in COLUMNS if not column.is_family for word in column.words.split()}
CONCEPTS |= {column.name.replace("_", ""): column.name for column in COLUMNS if not column.is_family}
CONCEPTS |= {word: concept for concept, words in _WORDS.items() for word in words.split()}
CONCEPTS |= dict.fromkeys(("mmss", "hhmmss", "minsec"), "in s")

# Too short to mean anything as a part of a header.
WHOLE_HEADERS = {
    **dict.fromkeys(("t", "ti", "tj", "te", "tk", "st", "wb"), "time"),
    **dict.fromkeys(("#", "n", "sno", "sn", "lp", "stt"), "counter"),
    **dict.fromkeys(("i", "de"), "from"),
    **dict.fromkeys(("j", "para"), "to"),
    "ip": "predecessor",
}

TERMS = {
    # Words that only qualify a term, as in "Necessary non-value added" and "Rating factor".
    "qualifier": """non not no necessary essential required pure and factor factors percent personal fatigue delay
        relaxation contingency operator unit piece pc each f ve gerekli zorunlu orani faktoru katsayisi kisisel nao
        sem e que fator necessario sans et facteur coefficient jugement nicht und notwendig* faktor personliche sin
        y necesario senza fattore tidak 비 율 계수 非 无 無 不 必要 系数 係數 率 因子""",
    # Parts of one time.
    "part": """walk walks walking walktime wait* travel* yuru* bekle* caminh* andar desloca* espera marche
        deplacement* attente weg wege wegzeit* wegezeit* geh gehen gehzeit* lauf laufen laufweg* laufzeit* warte*
        camina* desplaza* cammin* spostament* attesa attese jalan berjalan tunggu menunggu 보행 이동 대기 步行 走动
        走動 行走 移动 等待 歩行 手待 va nva ws nws nnva bva snva enva rnva nvan nvaa vaa sva nav value_add*
        non_value* waste* muda incidental auxiliar* handling motion transport* katma_deger* kd kdz kdsiz israf
        tasima valor_agregado agrega_valor agrega* desperdici* manuseio manipula* valeur_ajoutee valeur_non_ajoutee
        valor_no_agregado valor_nao_agregado valor_anadido valor_no_anadido gaspillage* manutention *wertschopf*
        verschwendung* nebenzeit* hauptzeit* handhabung* valore_aggiunto sprec* movimentazione nilai_tambah
        pemborosan 부가가치 낭비 부수 운반 增值 附加价值 附加價值 浪费 浪費 辅助 輔助 搬运 正味 付随 無駄""",
    # Steps of the work, as which no product is named.
    "action": """load loading unload* beladen entladen carga* descarga* chargement dechargement carico scarico
        yukleme bosaltma 上料 下料 pick picking place placing fasten* get put fetch reach grasp move position
        positioning insert* tighten* screwing assemble assembling inspect* check checking testing pack packing packaging
        cleaning alma yerlestirme sikma kontrol pegar posicionar fixar inspecao prendre poser visser controle
        greifen holen fugen schrauben prufen prufung tomar coger colocar fijar inspeccion prendere posizionare
        avvitare controllo ambil pasang periksa 검사 체결 조립 取料 放置 紧固 装配 检查 检验""",
    "process": "process processing proceso processo prozess* cure curing",
    "working": "work working process calisma trabalho travail arbeit arbeitszeit trabajo lavoro kerja 작업 作业 作業",
    "by_hand": """manual* manuel* manuell* hand handzeit* handarbeit* el elle man operator* labor labour isci
        operador operateur bediener mensch operario operatore 수작업 수동 작업자 手工 手动 手動 手作業 手作 人工
        人员""",
    # The worker may or may not have to stand by.
    "machine": """machine* mach m_/_c mc makin* maquina* maschine maschinen maschinenzeit* macchin* mesin auto
        automat* otomat* 기계 설비 자동 机器 機器 机械 機械 机台 机动 设备 設備 自动 自動送り 自動""",
    # Done once a batch, so not simply a part.
    "setup": """set_up* changeover* hazirlik ayar preparacao reglage rust* preparacion attrezzaggio 준비 准备 準備
        换型""",
    "reading": """obs observ* reading* trial* sample* take lap run measur* cycle* study gozlem* olcum* deneme okuma
        cevrim leitura* medicao medicoes medida* tomada* amostra* cronometr* releve* mesure* essai* chrono* messung*
        messwert* beobachtung* aufnahme* zeitaufnahme* zyklus versuch* lectura* medicion* toma muestra* ciclo*
        osserva* rilev* rilievo misur* lettura prova pengamatan pengukuran siklus 관측 측정 회 观测 觀測 观察 测量
        測量 测时 测定 读数 次""",
    "rated": "normal* basic base grundzeit temel basico 정미 正常",
    "timed": "*zeit *zeiten 시간 时间 時間",
    "trim": """premium deluxe de_luxe luxury lux luxe luxus lujo luxo lusso luks plus pro sport eco economy comfort
        komfort confort elite mewah 고급 프리미엄 豪华 豪華 高级 高配 高端""",
    "variant": "variante varyant varian version versao versione ausfuhrung style sku 기종 차종 机型 车型 机种 款式",
    "rating": """rating* rated leistungsgrad* valoracion calificacion avaliacao allure giudizio valutazione
        penyesuaian takdir* performans* 레이팅 수행도 평정 评比 評比 评定 評定 评价系数""",
    "perhaps_rating": """performance perf pr rf fv lg ja pace speed tempo ritmo actividad rendimento efficienza
        leistung""",
    "allowance": """allow allowance* pfd pf_d tolerans* pay payi paylar tolerancia* supl suplemento* concess*
        majoration* coefficient_de_repos verteilzeit* zuschlag* *zuschlag holgura* maggiorazion* kelonggaran 여유
        宽放 寬放 宽裕""",
    "frequency": """freq frequency occurrence* occurs repeats repetition* repeticion* repeticoes ripetizion*
        wiederholung* no_of_times number_of_times siklik frekans tekrar frequencia frequence haufigkeit haeufigkeit
        frequenz frecuencia frequenza frekuensi 빈도 频率 頻率 频次 頻次 次数 次數""",
    "every": """every once each_n per_n 1_in one_in 1_/_n 1_/_x interval* lot_size batch_size bundle_size timed
        per_reading per_obs* her cada tous_les toutes_les jede* alle ogni setiap 마다 每""",
    "quantity": """qty quantity count x × times occ per_unit per_piece take_rate usage factor faktor fator facteur
        fattore coef* multiplier adet miktar quantidade qtd vezes quantite qte fois anzahl menge cantidad veces
        quantita volte kali jumlah stuckzahl 수량 数量""",
    "crew": """operator* opr worker* helper* assistant* people person* men crew team manning manpower headcount staff mp
        isci* kisi* yardimci* operador* ajudante* pessoas operateur* effectif* aide* werker mitarbeiter helfer*
        operario* ayudante* operai addetti orang 인원 人数 人數 人力""",
    "output": """piece* pc pcs units parts output production produced capacity throughput volume qty quantity uph
        pph jph adet ad parca uretim kapasite peca* unidades producao capacidade unites capacite stuck* stueck* stk
        *leistung ausbringung *menge *produktion einheiten pieza* pzs pzas uds produccion capacidad pezzi pz
        produzione capacita produksi kapasitas p_/_h u_/_h 생산량 생산 개 수량 产量 產量 产能 產能 产出 件 个 台""",
    "target": """target* tgt goal quota cadence cadencia cadenza hedef* meta objectif soll* ziel* *ziel objetivo
        obiettivo sasaran 목표 目标 目標""",
    "hourly": """hourly uph pph jph saatlik saatte horaire horaria oraria orario stundenleistung stundenziel /_h
        /_hr /_hrs /_hour /_saat /_sa /_hora /_heure /_std /_stunde /_ora /_jam per_h per_hr per_hour an_hour
        por_hora par_heure l_heure pro_stunde je_stunde pro_std all_ora per_ora per_jam 시간당 /_시간 小时 小時 时产
        時產 /_时""",
    "minutely": "/_min /_minute /_dk per_min per_minute por_minuto par_minute pro_minute al_minuto 분당 每分",
    "daily": """daily day shift gunluk gun vardiya dia diaria diario turno jour journaliere journalier tag tages*
        schicht* giorno giornalier* harian hari 일일 일 日 天 班""",
    "longer": "week* month* year* annual* hafta* aylik seman* mensal mensual semaine mois woche* monat* jahr* 周 月 年",
    "working_time": """working_time working_hours working_min* working_sec* work_hours work_time work_day
        operating_time production_time uptime shift_length shift_time shift_duration shift_hours shift_min*
        shift_sec* hours_per_day hours_per_shift minutes_per_day minutes_per_shift seconds_per_day seconds_per_shift
        available* calisma_sure* vardiya_sure* jornada tempo_de_trabalho temps_de_travail temps_d_ouverture
        *arbeitszeit schichtdauer schichtzeit tiempo_de_trabajo tempo_di_lavoro orario_di_lavoro jam_kerja
        waktu_kerja 근무시간 가동시간 工作时间 工作時間""",
    "breaks": "breaks break lunch downtime stoppage* mola* pausa* pause* descanso* istirahat 휴식 休息",
    "shifts": "shifts shift_count schichten turnos turni equipes vardiyalar 班次",
    "efficiency": """oee efficiency eff availability utilisation utilization verimlilik eficiencia efficience
        rendement effizienz efisiensi 효율 效率""",
    # Labels of what a sheet works out under its tasks.
    "figure": """stations workstations bottleneck idle balance_delay balance_loss smoothness productivity lot_size
        istasyon_sayisi estacoes postes stationen estaciones""",
    # Numbers that describe a task or follow from its time, and cannot change it.
    "harmless": """sd stdev std_dev deviation sigma σ variance var spread range cv error cum cumul* kumulatif
        acumulad* idle slack float date number_of_pred* no_of_pred* number_of_succ* no_of_succ* number_of_follow*
        nombre_de_pred* numero_de_pred* running_total running_sum sapma desvio ecart streuung desviacion""",
    # The same, unless the header speaks of a time too.
    "property": """rank priority prioridad* prioritat oncelik weight agirlik peso poids gewicht bobot rpw year rev
        revision page difficulty grade skill_level score risk torque length distance spi rpm needle thread part_no
        part_number""",
    # The same, if there are several. One by itself may be a step of the work.
    "moment": "start finish end inicio fim fin debut inizio baslangic bitis earliest latest es ef ls lf",
    # In a remark on a task.
    "remark_on_work": "same_station per_dozen per_lot per_batch per_box per_bundle",
    "dozen": "dozen dz doz dzn duzine docena duzia douzaine dutzend lusin 打",
    "money": """cost* wage* price* pay_rate eur usd maliyet ucret custo cout kosten *lohn costo biaya 비용 成本 单价
        工价""",
    "outline": """outline* wbs anahat* ana_hat* estrutura_de_topicos edt hierarchi* gliederung* psp* esquema
        struttura 개요 大纲 大綱""",
    "level": "level lvl indent seviye duzey* nivel niveau ebene stufe livello tingkat 수준 级别 層級 层级",
    "flag": """safety quality critical ctq ppe glove* glasses goggles esd ergo* guvenlik kalite seguranca qualidade
        securite qualite sicherheit qualitat seguridad calidad sicurezza qualita epi psa 안전 품질 安全 质量 品質""",
    "in_use": "active enabled include* in_use used valid aktif ativo actif aktiv activo attivo",
    "dropped": """inactive disabled obsolete deleted cancel* removed dropped eliminated discontinued superseded void
        replaced outdated exclude* not_used not_in_use iptal pasif inativo eliminad* annule* supprime* inactif
        entfallt entfallen gestrichen inaktiv anulad* annullat* dihapus 삭제 取消 作废 删除""",
    "constraint": """constraint* restriction* same_station must not_with kisit* restric* contrainte* restriktion*
        incompatib* zoning apart together einschrankung* vincol* kendala 제약 约束 約束 限制""",
    # Sheets that tell of a line, and are no part of it.
    "commentary": """help note* readme read_me instruction* cover about legend revision* history log summary chart*
        graph* dashboard report* result* yamazumi yardim notlar ajuda notas aide hilfe deckblatt ayuda 说明 封面""",
    "skills": "skill* roster* yetkinlik* polivalenc* polyvalence qualifikation*",
    "signature": """signature signed sign checked_by prepared_by approved* reviewed_by issued_by imza hazirlayan
        onaylayan kontrol_eden assinatura aprovado* elaborado* verifie_par approuve* etabli_par visa unterschrift
        gepruft* erstellt* freigegeben* firma aprobado* revisado* approvato* redatto* disetujui* dibuat* 승인 작성
        签名 签字 审核 批准 制表 编制""",
}
