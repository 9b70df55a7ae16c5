"""The words of which column names are made, in many languages.

The first five lists are those of the main roles that a column can have. In each, the surest word comes first.
"""

import re

from hytasker_core.ingest.values.text import folded


def _words(text: str) -> tuple[str, ...]:
    """Split a list of words, and keep their letters in lower case with no accents, as names are compared."""
    return tuple("".join(re.findall(r"[^\W\d_]+", folded(word))) for word in text.split())


LATITUDE = _words("""
    latitude lat latitud latitudine breitengrad breite широта 纬度 緯度 北纬 南纬 北緯 南緯 위도
    enlem szerokość szer breedtegraad lintang vĩđộ خطالعرض ละติจูด y northing""")
LONGITUDE = _words("""
    longitude lon lng long longitud longitudine längengrad laengengrad länge долгота 经度 経度 經度
    东经 西经 東経 西経 경도 boylam długość dł lengtegraad bujur kinhđộ خطالطول ลองจิจูด x easting""")
TIME = _words("""
    timestamp datetime dateheure horodatage horodate date time heure started checkin ts dt epoch when
    fecha datum zeitstempel zeitpunkt zeit uhrzeit hora ora data дата время 时间 日期 時間 日時 時刻
    日付 时刻 일시 시간 시각 날짜 일자 tarih zaman saat czas godzina tijd tijdstip waktu tanggal jam
    thờigian التاريخ الوقت เวลา วันที่ tst start debut created recorded clock day jour hour""")
TOWER = _words("""
    tower antenna antenne ant cell cellule ci cid cgi ecgi eci bts basestation station site tour
    pylone relais enodeb enb mast venue place lieu location loc poi spot checkpoint antena torre
    celda celula estacion estacao zelle funkzelle standort cella 基站 вышка 基地局 基地台 小区 站点
    地点 場所 駅 기지국 정류장 대여소 장소 станция сота istasyon stacja stazione menara stop parada
    arrêt haltestelle fermata halte erb""")
USER = _words("""
    user utilisateur usager subscriber abonne caller appelant calling msisdn imsi uid anumber aparty
    numeroa person personne volunteer volontaire benevole worker participant customer client member
    individual ego usuario abonado utente nutzer benutzer teilnehmer абонент пользователь 用户 用戶
    使用者 ユーザー ユーザ 利用者 会員 사용자 이용자 회원 kullanıcı abone użytkownik gebruiker
    pengguna ngườidùng المستخدم ผู้ใช้ assinante respondent enumerator employee courier passenger
    chamador llamante numeroorigen абонента device imei cellphone phone telephone mobile sim rider
    card bike bicycle velo vehicle vehicule taxi driver fahrzeug kaart karte bici bicicleta 자전거
    maid idfa aaid gaid adid advertising advertiser cab 手机号 设备 端末 车辆 단말기""")
FILLERS = _words("""
    id ids identifier identifiant no nr num number numero code key ref name nom hash hashed anon
    anonymised anonymized call appel event record cdr start first begin pickup orig originating debut
    depart origin from source serving served party of at de du des d l la et and local locale utc gmt
    unix ms s deg degrees dd decimal wgs gps geo coord nummer 编号 編號 号码 标识 番号
    コード 번호 아이디 开始 開始 起始 시작 通话 номер начала""")
"""Words that may stand beside a role's word without changing its meaning, as "id" does in user_id."""
JOINERS = frozenset(_words("e y do da del"))
"""Skipped inside a name. They are too short to be fillers, because they would combine into other words."""
NAME_WORDS = frozenset(_words("name nom"))
FAR_END = frozenset(_words("""
    end ended ending stop stoptime endtime fin arrivee arrival last final to dest destination target
    term terminating dropoff return exit off alighting arribo ende fim fine destino llegada término
    bitiş koniec einde окончания конца 结束 結束 終了 到着 终点 还车 종료 반납 도착"""))  # fmt: skip
"""Words for the place or the time at which a trip or a call ended."""
NOT_OF_THE_CALL = frozenset(_words("""
    home residence domicile billing registered registration signup work household hh casa domicilio
    wohnort 住址 自宅 received uploaded upload inserted insert loaded load ingested ingestion
    processed synced sync submitted submission scheduled planned expected estimated server exported
    export modified previous prev next neighbor neighbour"""))  # fmt: skip
"""Words for a place or a time that belongs to the person or to the record, and not to the call."""
NO_ROLE = frozenset(_words("""
    type usertype casual category categorie count total duration duree tripduration length cost cout
    price prix amount montant direction sens interaction status statut gender sexe sex age birth
    naissance offset timezone zone other callee called appele correspondent correspondant recipient
    receiver bnumber bparty b technology radio signal range accuracy speed altitude index unnamed
    updated tipo typ edad idade genero sexo geschlecht 类型 種別 时长 对方 被叫 年龄 性别 年齢 性別
    종류 구분 성별 연령 생년"""))  # fmt: skip
"""Words for a column that is not a user, a time or a place."""
TRAITS = frozenset(_words("""
    is has flag os model vendor brand manufacturer platform version provider battery batt ele
    elevation alt acc vel bearing heading course hdop vdop pdop satellites precision"""))  # fmt: skip
"""Traits of a device or a GPS fix. They rule out a role too, except beside an id word: vendor_id may be a person."""
ID_WORDS = frozenset(_words("id no nr number code"))
PLAIN_IDS = frozenset(_words("id identifiant identifier code name nom numero no number"))
"""Whole names that say "an id", and not of what."""
CALLER = frozenset(_words("""
    caller appelant calling anumber aparty numeroa orig originating from origen origem llamante
    chamador 主叫"""))  # fmt: skip
CALLED = frozenset(_words("""
    callee called appele bnumber bparty numerob recipient receiver destino llamado chamado 被叫"""))  # fmt: skip

CELL_PARTS = (("mcc",), ("mnc", "net"), ("lac", "tac", "area", "areacode", "locationareacode"))
"""The names of a mobile network's country, operator and area codes. A cell's number is unique only with these."""
DATE_PARTS = (("year", "annee"), ("month", "mois"), ("day", "jour"))
CLOCK_PARTS = (("hour", "heure"), ("minute", "min"), ("second", "seconde", "sec"))

_ALL_WORDS = {*LATITUDE, *LONGITUDE, *TIME, *TOWER, *USER, *FILLERS, *FAR_END, *NOT_OF_THE_CALL, *NO_ROLE, *CALLER}
_THAI_ONWARDS = [word for word in _ALL_WORDS if word >= "\u0e00"]
UNSPACED = f"({'|'.join(sorted(_THAI_ONWARDS, key=lambda word: (-len(word), word)))})"
"""A pattern for the known words of Thai, Korean, Japanese and Chinese, which need no space between them."""
