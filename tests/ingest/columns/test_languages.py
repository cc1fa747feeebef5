"""Worksheets in each language of importers/, and headers that mix languages."""

import pytest
from worksheets import HEAD, chains

from tests.ingest.readings import SEAL, meanings, sheet

SEAL_CHAIN = [("Seal", "Leaks", ["Oil loss"], 8, "Lip worn", 3, 4)]

# Each worksheet has the same cells under every language's headings, so one set of expected values serves them all.
# S, O and D differ, and come in no fixed order, so that a swap shows.

CLASSIC = {
    "de": """
        Konstruktions-FMEA
        FMEA-Nr.: | DF-1 | Bauteil: | Latch | Erstellt von: | Team 4 | Datum: | 15.03.2025
        Bauteil | Funktion | Möglicher Fehler | Mögliche Fehlerfolgen | Bedeutung | Mögliche Fehlerursachen \
        | Vermeidungs-\\nmaßnahmen | Auftreten | Entdeckungs-\\nmaßnahmen | Entdeckung | RPZ | Empfohlene Maßnahmen \
        | Getroffene Maßnahmen | Bedeutung neu | Auftreten neu | Entdeckung neu | RPZ neu""",
    "fr": """
        AMDEC produit
        N° AMDEC : | DF-1 | Produit : | Latch | Rédigé par : | Team 4 | Date de création : | 15 mars 2025
        Composant | Fonction | Mode de défaillance potentiel | Effets potentiels | Gravité | Causes possibles \
        | Moyens de prévention | Occurrence | Moyens de détection | Non-détection | IPR | Actions recommandées \
        | Actions réalisées | Gravité révisée | Occurrence révisée | Détection révisée | Nouvel IPR""",
    "es": """
        AMEF de diseño
        AMEF No.: | DF-1 | Producto: | Latch | Elaborado por: | Team 4 | Fecha: | 15 de marzo de 2025
        Componente | Función | Modo de falla potencial | Efecto(s) potencial(es) de la falla | Severidad \
        | Causas potenciales | Controles actuales de prevención | Ocurrencia | Controles actuales de detección \
        | Detección | NPR | Acciones recomendadas | Acciones tomadas | Nueva severidad | Nueva ocurrencia \
        | Nueva detección | Nuevo NPR""",
    "pt": """
        FMEA de projeto
        Nº FMEA: | DF-1 | Produto: | Latch | Elaborado por: | Team 4 | Data: | 15/03/2025
        Componente | Função | Modo de falha potencial | Efeito potencial da falha | Severidade \
        | Causa potencial da falha | Controles atuais de prevenção | Ocorrência | Controles atuais de detecção \
        | Detecção | NPR | Ações recomendadas | Ações tomadas | Nova severidade | Nova ocorrência | Nova detecção \
        | Novo NPR""",
    "it": """
        FMEA di progetto
        N. FMEA: | DF-1 | Prodotto: | Latch | Redatto da: | Team 4 | Data: | 15 marzo 2025
        Componente | Funzione | Modo di guasto potenziale | Effetti del guasto | Gravità | Cause potenziali \
        | Controlli di prevenzione | Probabilità | Controlli di rilevamento | Rilevabilità | IPR | Azioni raccomandate \
        | Azioni intraprese | Nuova gravità | Nuova probabilità | Nuova rilevabilità | IPR finale""",
    "pl": """
        FMEA konstrukcji
        Nr FMEA: | DF-1 | Wyrób: | Latch | Opracował: | Team 4 | Data: | 15 marca 2025
        Część | Funkcja | Potencjalna wada | Potencjalne skutki wady | Znaczenie | Potencjalne przyczyny wady \
        | Obecne działania zapobiegawcze | Występowanie | Metody wykrywania | Wykrywalność | WPR | Zalecane działania \
        | Podjęte działania | Znaczenie po działaniach | Występowanie po działaniach | Wykrywalność po działaniach \
        | Nowy WPR""",
    "zh": """
        设计FMEA
        FMEA编号： | DF-1 | 产品名称： | Latch | 编制人： | Team 4 | 编制日期： | 2025年3月15日
        零件 | 功能 | 潜在失效模式 | 潜在失效后果 | 严重度 | 潜在失效起因/机理 | 现行预防控制 | 频度 | 现行探测控制 \
        | 探测度 | 风险顺序数 | 建议措施 | 采取的措施 | 改进后严重度 | 改进后频度 | 改进后探测度 | 改进后RPN""",
    "zh-Hant": """
        設計FMEA
        FMEA編號： | DF-1 | 產品名稱： | Latch | 製表人： | Team 4 | 日期： | 2025/3/15
        零件 | 功能 | 潛在失效模式 | 潛在失效效應 | 嚴重度 | 潛在失效原因 | 現行預防管制 | 發生度 | 現行偵測管制 \
        | 難檢度 | 風險優先數 | 建議措施 | 已採取措施 | 改善後嚴重度 | 改善後發生度 | 改善後難檢度 | 改善後RPN""",
    "ja": """
        設計FMEA
        FMEA番号： | DF-1 | 製品名： | Latch | 作成者： | Team 4 | 作成日： | 2025年3月15日
        部品名 | 機能 | 潜在的故障モード | 故障の影響 | 影響度 | 故障原因・メカニズム | 現行の予防管理 | 発生頻度 \
        | 現行の検出管理 | 検出度 | 危険優先数 | 推奨処置 | 実施した処置 | 対策後の影響度 | 対策後の発生頻度 \
        | 対策後の検出度 | 対策後RPN""",
    "ko": """
        설계 FMEA
        FMEA 번호: | DF-1 | 품명: | Latch | 작성자: | Team 4 | 작성일: | 2025년 3월 15일
        부품명 | 기능 | 잠재적 고장형태 | 고장의 잠재적 영향 | 심각도 | 고장의 잠재적 원인 | 현 설계관리 예방 | 발생도 \
        | 현 설계관리 검출 | 검출도 | 위험우선순위 | 권고 조치사항 | 조치 내용 | 개선 후 심각도 | 개선 후 발생도 \
        | 개선 후 검출도 | 개선 후 RPN""",
}

AIAG_VDA = {
    "de": """
        Strukturanalyse (Schritt 2) | | | Funktionsanalyse (Schritt 3) | | | Fehleranalyse (Schritt 4) | | | \
        | Risikoanalyse (Schritt 5) | | | | | Optimierung (Schritt 6) | | | | | | |
        1. Prozesselement | 2. Prozessschritt | 3. Prozessursachenelement | 1. Funktion des Prozesselements \
        | 2. Funktion des Prozessschritts und Produktmerkmal | 3. Funktion des Ursachenelements und Prozessmerkmal \
        | 1. Fehlerfolgen (FF) | Bedeutung (B) der FF | 2. Fehlerart (FA) des Prozessschritts \
        | 3. Fehlerursache (FU) des Ursachenelements | Vorhandene Vermeidungsmaßnahmen (VM) für FU \
        | Auftreten (A) der FU | Vorhandene Entdeckungsmaßnahmen (EM) für FU oder FA | Entdeckung (E) der FU/FA \
        | PFMEA-AP | Vermeidungsmaßnahmen | Entdeckungsmaßnahmen | Name des Verantwortlichen \
        | Geplantes Fertigstellungsdatum | Status | Bedeutung (B) | Auftreten (A) | Entdeckung (E)""",
    "fr": """
        Analyse de structure (étape 2) | | | Analyse fonctionnelle (étape 3) | | | Analyse des défaillances (étape 4) \
        | | | | Analyse des risques (étape 5) | | | | | Optimisation (étape 6) | | | | | | |
        1. Élément du processus | 2. Étape du processus | 3. Élément de travail du processus \
        | 1. Fonction de l'élément du processus | 2. Fonction de l'étape du processus et caractéristique du produit \
        | 3. Fonction de l'élément de travail et caractéristique du processus | 1. Effets de la défaillance (FE) \
        | Gravité (S) | 2. Mode de défaillance (FM) de l'étape du processus \
        | 3. Cause de la défaillance (FC) de l'élément de travail | Contrôles de prévention actuels (PC) \
        | Occurrence (O) | Contrôles de détection actuels (DC) | Détection (D) | Priorité d'action \
        | Action de prévention | Action de détection | Nom du responsable | Date cible | Statut | Gravité (S) \
        | Occurrence (O) | Détection (D)""",
    "es": """
        Análisis de estructura (paso 2) | | | Análisis de función (paso 3) | | | Análisis de falla (paso 4) | | | \
        | Análisis de riesgo (paso 5) | | | | | Optimización (paso 6) | | | | | | |
        1. Ítem del proceso | 2. Paso del proceso | 3. Elemento de trabajo del proceso \
        | 1. Función del ítem del proceso | 2. Función del paso del proceso y característica del producto \
        | 3. Función del elemento de trabajo y característica del proceso | 1. Efectos de la falla (EF) \
        | Severidad (S) | 2. Modo de falla (MF) del paso del proceso | 3. Causa de la falla (CF) del elemento de \
        trabajo | Control de prevención actual (CP) | Ocurrencia (O) | Controles de detección actuales (CD) \
        | Detección (D) | Prioridad de acción | Acción preventiva | Acción de detección | Nombre del responsable \
        | Fecha objetivo de terminación | Estado | Severidad (S) | Ocurrencia (O) | Detección (D)""",
    "pt": """
        Análise da estrutura (passo 2) | | | Análise da função (passo 3) | | | Análise da falha (passo 4) | | | \
        | Análise de risco (passo 5) | | | | | Otimização (passo 6) | | | | | | |
        1. Item do processo | 2. Etapa do processo | 3. Elemento de trabalho do processo \
        | 1. Função do item do processo | 2. Função da etapa do processo e característica do produto \
        | 3. Função do elemento de trabalho e característica do processo | 1. Efeitos da falha (EF) | Severidade (S) \
        | 2. Modo de falha (MF) da etapa do processo | 3. Causa da falha (CF) do elemento de trabalho \
        | Controle atual de prevenção (CP) | Ocorrência (O) | Controles atuais de detecção (CD) | Detecção (D) \
        | Prioridade de ação | Ação preventiva | Ação de detecção | Nome do responsável | Data alvo de conclusão \
        | Situação | Severidade (S) | Ocorrência (O) | Detecção (D)""",
    "it": """
        Analisi della struttura (fase 2) | | | Analisi delle funzioni (fase 3) | | | Analisi dei guasti (fase 4) | | | \
        | Analisi del rischio (fase 5) | | | | | Ottimizzazione (fase 6) | | | | | | |
        1. Elemento del processo | 2. Fase del processo | 3. Elemento di lavoro del processo \
        | 1. Funzione dell'elemento del processo | 2. Funzione della fase del processo e caratteristica del prodotto \
        | 3. Funzione dell'elemento di lavoro e caratteristica del processo | 1. Effetti del guasto (FE) | Gravità (S) \
        | 2. Modo di guasto (FM) della fase del processo | 3. Causa del guasto (FC) dell'elemento di lavoro \
        | Controlli di prevenzione attuali (PC) | Probabilità (O) | Controlli di rilevamento attuali (DC) \
        | Rilevabilità (D) | Priorità d'azione | Azione preventiva | Azione di rilevamento | Nome del responsabile \
        | Data prevista di completamento | Stato | Gravità (S) | Probabilità (O) | Rilevabilità (D)""",
    "pl": """
        Analiza struktury (krok 2) | | | Analiza funkcji (krok 3) | | | Analiza błędów (krok 4) | | | \
        | Analiza ryzyka (krok 5) | | | | | Optymalizacja (krok 6) | | | | | | |
        1. Element procesu | 2. Krok procesu | 3. Element pracy procesu | 1. Funkcja elementu procesu \
        | 2. Funkcja kroku procesu i charakterystyka wyrobu | 3. Funkcja elementu pracy i charakterystyka procesu \
        | 1. Skutki błędu (FE) | Znaczenie (S) | 2. Rodzaj błędu (FM) kroku procesu \
        | 3. Przyczyna błędu (FC) elementu pracy | Obecne działania zapobiegawcze (PC) | Występowanie (O) \
        | Obecne działania wykrywające (DC) | Wykrywalność (D) | Priorytet działań | Działania zapobiegawcze \
        | Działania wykrywające | Osoba odpowiedzialna | Planowana data zakończenia | Status | Znaczenie (S) \
        | Występowanie (O) | Wykrywalność (D)""",
    "zh": """
        结构分析（步骤二） | | | 功能分析（步骤三） | | | 失效分析（步骤四） | | | | 风险分析（步骤五） | | | | \
        | 优化（步骤六） | | | | | | |
        1.过程项 | 2.过程步骤 | 3.过程工作要素 | 1.过程项的功能 | 2.过程步骤的功能和产品特性 \
        | 3.过程工作要素的功能和过程特性 | 1.失效影响（FE） | 失效影响的严重度（S） | 2.过程步骤的失效模式（FM） \
        | 3.工作要素的失效起因（FC） | 对失效起因的当前预防控制（PC） | 失效起因的频度（O） \
        | 对失效起因或失效模式的当前探测控制（DC） | 失效起因/失效模式的探测度（D） | PFMEA措施优先级 | 预防措施 \
        | 探测措施 | 负责人姓名 | 目标完成日期 | 状态 | 严重度（S） | 频度（O） | 探测度（D）""",
    "zh-Hant": """
        結構分析（步驟二） | | | 功能分析（步驟三） | | | 失效分析（步驟四） | | | | 風險分析（步驟五） | | | | \
        | 優化（步驟六） | | | | | | |
        1.過程項目 | 2.製程步驟 | 3.過程工作要素 | 1.過程項目的功能 | 2.過程步驟的功能和產品特性 \
        | 3.過程工作要素的功能和過程特性 | 1.失效影響（FE） | 嚴重度（S） | 2.失效模式（FM） | 3.失效原因（FC） \
        | 現行預防管制（PC） | 發生度（O） | 現行探測管制（DC） | 探測度（D） | 行動優先級 | 預防措施 | 探測措施 \
        | 負責人 | 目標完成日期 | 狀態 | 嚴重度（S） | 發生度（O） | 探測度（D）""",
    "ja": """
        構造分析（ステップ2） | | | 機能分析（ステップ3） | | | 故障分析（ステップ4） | | | \
        | リスク分析（ステップ5） | | | | | 最適化（ステップ6） | | | | | | |
        1. プロセス項目 | 2. プロセスステップ | 3. プロセス作業要素 | 1. プロセス項目の機能 \
        | 2. プロセスステップの機能及び製品特性 | 3. プロセス作業要素の機能及びプロセス特性 | 1. 故障影響（FE） \
        | 厳しさ（S） | 2. プロセスステップの故障モード（FM） | 3. 作業要素の故障原因（FC） | 現行の予防管理（PC） \
        | 発生頻度（O） | 現行の検出管理（DC） | 検出（D） | 処置優先度 | 予防処置 | 検出処置 | 責任者の氏名 \
        | 目標完了日 | 状態 | 厳しさ（S） | 発生頻度（O） | 検出（D）""",
    "ko": """
        구조분석 (2단계) | | | 기능분석 (3단계) | | | 고장분석 (4단계) | | | | 리스크 분석 (5단계) | | | | \
        | 최적화 (6단계) | | | | | | |
        1. 공정 항목 | 2. 공정 단계 | 3. 공정 작업요소 | 1. 공정 항목의 기능 | 2. 공정 단계의 기능 및 제품특성 \
        | 3. 작업요소의 기능 및 공정특성 | 1. 고장영향(FE) | 심각도(S) | 2. 고장형태(FM) | 3. 고장원인(FC) \
        | 현재 예방관리(PC) | 발생도(O) | 현재 검출관리(DC) | 검출도(D) | 조치 우선순위 | 예방조치 | 검출조치 \
        | 책임자 성명 | 목표 완료일 | 상태 | 심각도(S) | 발생도(O) | 검출도(D)""",
}

# The ratings are in the order O, S, D, and come again after the action.
LETTERS = {
    "de": "Bauteil | Fehlerart | Fehlerfolge | Fehlerursache | A | B | E | RPZ | Maßnahme | A | B | E | RPZ",
    "fr": "Organe | Mode de défaillance | Effet | Cause | F | G | N | C | Action corrective | F' | G' | N' | C'",
    "es": "Pieza | Modo de fallo | Efecto | Causa | F | G | D | IPR | Acción correctora | F | G | D | IPR",
    "pt": "Peça | Modo de falha | Efeito | Causa | O | G | D | R | Ação corretiva | O | G | D | R",
    "it": "Particolare | Modo di guasto | Effetto | Causa | P | G | R | IPR | Azioni correttive | P | G | R | IPR",
    "pl": "Część | Wada | Skutek | Przyczyna | R | Z | W | WPR | Działania korygujące | R | Z | W | WPR",
    "zh": "部件 | 故障模式 | 故障影响 | 故障原因 | 频度O | 严重度S | 探测度D | RPN值 | 改进措施 | O | S | D | RPN",
    "zh-Hant": "組件 | 失效模式 | 失效影響 | 失效原因 | 發生度O | 嚴重度S | 偵測度D | RPN | 改善對策 | O | S | D | RPN",
    "ja": "部品 | 故障モード | 影響 | 原因 | 発生度(O) | 影響度(S) | 検出度(D) | 重要度 | 対策 | O | S | D | 重要度",
    "ko": "부품 | 고장모드 | 영향 | 원인 | 발생도 O | 심각도 S | 검출도 D | 위험도 | 개선대책 | O | S | D | RPN",
}

CONTROL_PLANS = {
    "de": "Arbeitsgang-Nr. | Prozessschritt | Maschine | Produktmerkmal | Spezifikation/Toleranz | Prüfmittel \
        | Stichprobenumfang | Prüfhäufigkeit | Lenkungsmethode | Reaktionsplan",
    "fr": "N° opération | Opération | Moyen de production | Caractéristique produit | Tolérance | Moyen de contrôle \
        | Taille de l'échantillon | Fréquence | Méthode de maîtrise | Plan de réaction",
    "es": "No. de operación | Nombre del proceso | Máquina | Característica del producto | Especificación \
        | Técnica de medición | Tamaño de muestra | Frecuencia | Método de control | Plan de reacción",
    "pt": "Nº da operação | Nome do processo | Máquina | Característica do produto | Especificação \
        | Técnica de medição | Tamanho da amostra | Frequência | Método de controle | Plano de reação",
    "it": "N. fase | Operazione | Macchina | Caratteristica di prodotto | Tolleranza | Strumento di misura \
        | Dimensione campione | Frequenza | Metodo di controllo | Piano di reazione",
    "pl": "Nr operacji | Nazwa operacji | Maszyna | Charakterystyka wyrobu | Tolerancja | Metoda pomiaru \
        | Wielkość próbki | Częstotliwość | Metoda kontroli | Plan reakcji",
    "zh": "工序号 | 工序名称 | 生产设备 | 产品特性 | 规范/公差 | 评价/测量技术 | 样本容量 | 频率 | 控制方法 | 反应计划",
    "zh-Hant": "製程編號 | 製程名稱 | 機台 | 產品特性 | 規格 | 量測方法 | 樣本大小 | 頻率 | 管制方法 | 反應計畫",
    "ja": "工程番号 | 工程名 | 設備 | 製品特性 | 規格 | 測定方法 | サンプル数 | 頻度 | 管理方法 | 異常時の処置",
    "ko": "공정번호 | 공정명 | 설비명 | 제품특성 | 규격 | 측정방법 | 시료 크기 | 주기 | 관리방법 | 대응계획",
}

BOMS = {
    "de": "Stufe | Sachnummer | Benennung | Menge",
    "fr": "Niveau | Référence | Désignation | Quantité",
    "es": "Nivel | Código | Descripción | Cantidad",
    "pt": "Nível | Código | Descrição | Qtde",
    "it": "Livello | Codice | Descrizione | Q.tà",
    "pl": "Poziom | Numer części | Nazwa | Ilość",
    "zh": "层级 | 物料编码 | 物料名称 | 用量",
    "zh-Hant": "階層 | 料號 | 品名 | 數量",
    "ja": "階層 | 品番 | 品名 | 員数",
    "ko": "레벨 | 품번 | 품명 | 수량",
}


@pytest.fixture
def imported(repo, load):
    """Import headings and the rows under them, and return the document. There must be no warnings."""

    def imported(headings, *rows):
        (result,) = load(sheet="\n".join([" ".join(line.split()) for line in headings.split("\n")] + list(rows)))
        assert not result.warnings
        (document,) = repo.documents()
        imported.meanings = [column.meaning for column in result.columns]
        return document

    return imported


def revised(row):
    return row.revised_severity, row.revised_occurrence, row.revised_detection


@pytest.mark.parametrize("language", CLASSIC)
def test_a_classic_dfmea(repo, imported, language):
    document = imported(
        CLASSIC[language],
        "Pawl | Holds the claw | Tooth shears | Door opens | 9 | Steel too soft | Stress check | 4 | Pull test | 3 "
        "| 108 | Harden it | Hardened | 8 | 2 | 1 | 16",
    )
    (row,) = repo.rows()
    expected = {"number": "DF-1", "subject": "Latch", "prepared_by": "Team 4", "original_date": "2025-03-15"}
    assert (document.kind, {name: document.header.get(name) for name in expected}) == ("design", expected)
    assert chains([row]) == [("Pawl", "Tooth shears", ["Door opens"], 9, "Steel too soft", 4, 3)]
    assert (row.prevention_controls, row.detection_controls) == (("Stress check",), ("Pull test",))
    assert (row.function, row.action, row.action_taken) == ("Holds the claw", "Harden it", "Hardened")
    assert (revised(row), row.extra) == ((8, 2, 1), {})


@pytest.mark.parametrize("language", AIAG_VDA)
def test_an_aiag_vda_pfmea(repo, imported, language):
    cells = {
        "item": "Latch",
        "step": "Riveting",
        "lower_item": "Press",
        "higher_function": "Holds the door",
        "function": "Joins the pawl",
        "lower_function": "Forms the head",
        "effect": "Door opens",
        "severity": "9",
        "mode": "Rivet loose",
        "cause": "Force too low",
        "prevention": "Locked settings",
        "occurrence": "4",
        "detection_control": "Camera check",
        "detection": "3",
        "action_priority": "H",
        "prevention_action": "Fit a servo",
        "detection_action": "Log the force",
        "owner": "Planning",
        "target_date": "2025-06-30",
        "status": "Open",
        "revised_severity": "9",
        "revised_occurrence": "2",
        "revised_detection": "1",
    }
    document = imported(AIAG_VDA[language], " | ".join(cells.values()))
    (row,) = repo.rows()
    assert (document.kind, imported.meanings) == ("process", list(cells))
    assert chains([row]) == [("Riveting", "Rivet loose", ["Door opens"], 9, "Force too low", 4, 3)]
    assert (row.prevention_controls, row.detection_controls) == (("Locked settings",), ("Camera check",))
    assert revised(row) == (9, 2, 1)


@pytest.mark.parametrize("language", LETTERS)
def test_ratings_headed_by_letters(repo, imported, language):
    imported(LETTERS[language], "Pump | Seal leaks | Pressure falls | Wear | 4 | 7 | 3 | 84 | Renew | 2 | 6 | 1 | 12")
    (row,) = repo.rows()
    assert chains([row]) == [("Pump", "Seal leaks", ["Pressure falls"], 7, "Wear", 4, 3)]
    assert (row.cells["rpn"], row.action, revised(row)) == ("84", "Renew", (6, 2, 1))


@pytest.mark.parametrize("language", CONTROL_PLANS)
def test_a_control_plan(imported, language):
    document = imported(
        CONTROL_PLANS[language], "10 | Riveting | Press | Head height | 2 mm | Dial gauge | 5 | Hourly | Chart | Stop"
    )
    assert document.kind == "control-plan"
    assert imported.meanings == [
        *("step_number", "step", "machine", "characteristic", "specification"),
        *("technique", "sample_size", "frequency", "control_method", "reaction_plan"),
    ]


@pytest.mark.parametrize("language", BOMS)
def test_a_bom(repo, imported, language):
    document = imported(BOMS[language], "0 | D-1 | Door | 1", "1 | D-2 | Latch | 1", "2 | D-3 | Pawl | 2")
    assert (document.kind, imported.meanings) == ("bom", ["level", "item_number", "item", "quantity"])
    assert [(item.depth, item.name) for item in repo.items()] == [(0, "Door"), (1, "Latch"), (2, "Pawl")]


@pytest.mark.parametrize(
    ("kind", "headings"),
    [
        ("machinery", "AMDEC moyen\nOrgane | Défaillance | Cause | Effet local | Effet final | Gravité"),
        ("machinery", "設備FMEA\n部位 | 故障モード | 原因 | 局所的影響 | 最終影響 | 影響度"),
        ("fmeca", "Bauteil | Ausfallart | Ursache | Lokale Auswirkung | Endauswirkung | Schwere"),
        ("fmeca", "产品或功能标志 | 故障模式 | 故障原因 | 局部影响 | 最终影响 | 严酷度类别"),
        ("hazard", "Elemento | Peligro | Causa | Consecuencia | Medidas de control | Gravedad"),
        ("hazard", "Element | Zagrożenie | Przyczyna | Skutki | Środki ochrony | Ciężkość"),
    ],
)
def test_other_kinds_of_analysis(repo, imported, kind, headings):
    document = imported(headings, "Pump | Seal leaks | Wear | Oil escapes | Line stops | 4")
    (row,) = repo.rows()
    assert (document.kind, row.item, row.mode, row.cause, row.severity) == (kind, "Pump", "Seal leaks", "Wear", 4)


def test_another_languages_letters_mean_nothing_in_an_english_header(read):
    (row,) = read(f"{HEAD} | G | B | E | Z | W\nLatch | Jams | Door stays shut | 7 | Ice | 4 | 3 | 1 | 2 | 5 | 6 | 8")
    assert (row.severity, row.occurrence, row.detection, list(row.extra)) == (7, 4, 3, ["G", "B", "E", "Z", "W"])


def test_a_set_of_rating_letters_is_recognised_in_another_languages_header(read):
    assert chains(read(f"Item | Failure Mode | Effect | B | Cause | A | E\n{SEAL}")) == SEAL_CHAIN


@pytest.mark.parametrize("head", ["Z | W | O", "Z | O | W", "Z | R | W"])
def test_a_letter_with_two_meanings_takes_the_unused_one(read, head):
    (row,) = read(f"Wada | Skutek | Przyczyna | {head}\nWyciek | Pożar | Zużycie | 8 | 3 | 4")
    assert (row.severity, row.occurrence, row.detection) == (8, 3, 4)


@pytest.mark.parametrize("rating", ["8", "严重"])
def test_a_rating_after_its_subject_in_chinese(rating):
    assert meanings(sheet("失效模式 | 原因 | 影响严重度", f"泄漏 | 磨损 | {rating}")) == ["mode", "cause", "severity"]
