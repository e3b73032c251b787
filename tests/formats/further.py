"""Tables in other words and languages, written with their meaning before the reader saw them."""

# ruff: noqa: E501
from typing import NamedTuple


class Meant(NamedTuple):
    """`text` has "|" between its rows. `rules` are as `terms_of` lists them."""

    text: str
    agents: int | str
    """How many there are; for a square table, the first."""
    goods: int
    rules: dict = {}  # noqa: RUF012
    options: dict = {}  # noqa: RUF012


PAYING, CHORES = {"payments": True}, {"chores": True}
# fmt: off
FIRST = {
    "parts, Swedish": Meant(
        "Arvinge;Arvslott;Stuga;Båt;Tavla;Matta|Siv;1/2;410000;52000;8000;3000|Nils;1/4;380000;61000;5000;4500|"
        "Ebba;1/4;395000;40000;12000;2000", 3, 4, {"entitlements": (2, 1, 1)}),
    "percentages, Turkish": Meant(
        "Eşya;Elif;Can;Deniz|Araba;420000;390000;450000|Halı;18000;25000;12000|Saat;9000;7000;15000|"
        "Bilezik;64000;60000;71000|Miras payı;50%;30%;20%", 3, 4, {"entitlements": (5, 3, 2)}),
    "parts of 100, Portuguese": Meant(
        "Bem,Rui,Inês|Apartamento,210000,195000|Carro,14000,16500|Mota,4200,3000|Quadro,900,2500|Quinhão,60,40",
        2, 4, {"entitlements": (3, 2)}),
    "part time, Dutch": Meant(
        "Naam;Deeltijdfactor;Kerst;Pasen;Zomer;Herfst;Mei|Sem;1;8;3;9;2;5|Fleur;0,6;9;6;7;1;3|Daan;0,8;4;4;10;6;2|"
        "Noor;0,5;7;2;8;5;6", 4, 5, {"entitlements": (10, 6, 8, 5)}),
    "an advance, Italian": Meant(
        "Bene;Gino;Pia;Ugo|Casa;240000;255000;230000|Auto;9000;7500;11000|Barca;15000;9000;12000|"
        "Anello;2000;4500;1500|Acconto;;20000;", 3, 4, {"received": [0, 20000, 0]}, PAYING),
    "an advance to everyone, Danish": Meant(
        "Genstand;Ib;Liv;Per|Sommerhus;900000;840000;875000|Bil;95000;110000;80000|Maleri;22000;30000;18000|"
        "Ur;6000;4000;7500|Arveforskud;50000;200000;10000", 3, 4, {"received": [50000, 200000, 10000]}, PAYING),
    "an advance to everyone, Czech": Meant(
        "Dědic;Chata;Auto;Obraz;Klavír;Dary za života|Jan;800000;150000;30000;60000;100000|"
        "Eva;760000;170000;45000;52000;15000|Ota;830000;140000;25000;70000;400000", 3, 4,
        {"received": [100000, 15000, 400000]}, PAYING),
    "a budget, English": Meant(
        "Asset,Ann,Raj,Tom|Flat,300000,320000,280000|Van,8000,6000,9000|Shares,40000,40000,40000|"
        "Most I can raise,60000,150000,20000", 3, 3, {"budgets": [60000, 150000, 20000]}, PAYING),
    "a debt, French": Meant(
        "Bien;Léa;Noé|Maison;320000;305000|Prêt immobilier;-110000;-110000|Voiture;9000;12000|Meubles;5000;3500",
        2, 4, {}, PAYING),
    "an appraisal, Finnish": Meant(
        "Esine;Arvio;Aino;Eero;Sari|Mökki;90000;97000;82000;91500|Vene;7000;6100;8200;7400|Auto;12000;13500;11000;10800|"
        "Taulu;1500;900;2100;1650|Kello;800;950;600;720", 3, 5),
    "an appraisal, English": Meant(
        "Lot,Una,Vic,Wes,Auctioneer's guide|Bureau,650,900,400,600|Barometer,120,60,200,150|Tea set,300,220,90,200|"
        "Sampler,40,180,75,100", 3, 4),
    "an appraisal, Hungarian": Meant(
        "Tárgy;Becsérték;Réka;Bence|Lakás;42000000;45000000;40000000|Autó;3000000;2600000;3500000|"
        "Zongora;800000;1100000;500000|Óra;150000;120000;210000", 2, 4),
    "chores, Spanish": Meant(
        "Persona,Fregar los platos,Sacar la basura,Limpiar el baño,Planchar|Sol,3,1,9,6|Teo,5,2,7,9|Luz,2,4,10,3",
        3, 4, CHORES),
    "chores, German": Meant(
        "Dienst;Jan;Ute;Kai|Bad putzen;8;6;9|Müll rausbringen;2;3;1|Abwasch;5;7;4|Staubsaugen;4;2;6|Einkaufen;3;3;5",
        3, 5, CHORES),
    "chores, a long table in French": Meant(
        "Interne,Garde,Pénibilité|Zoé,Noël,10|Zoé,Nouvel an,7|Zoé,Pâques,3|Luc,Noël,6|Luc,Nouvel an,9|Luc,Pâques,4",
        2, 3, CHORES),
    "chores, minutes": Meant(
        "Job (minutes it takes me),Kim,Lee|Invoices,90,140|Stocktake,200,150|Rota,45,30|Banking,25,40", 2, 4, CHORES),
    "night shifts": Meant(
        "How much would you mind each night? (10 = worst)|Doctor,Fri,Sat,Sun,Mon|Oye,7,10,5,2|Pam,9,8,3,3|Quy,4,6,9,1",
        3, 4, CHORES),
    "ratings with goods in rows, Polish": Meant(
        "Temat;Ola;Jan;Ewa|Grafy losowe;5;2;3|Teoria gier;1;5;4|Sieci neuronowe;4;4;1|Kryptografia;2;3;5|"
        "Bazy danych;3;1;2|Kompilatory;1;2;2", 3, 6),
    "ratings with goods in rows, square": Meant(
        "Zimmer;Mia;Tom;Eva|Großes Zimmer mit Balkon;9;7;8|Kleines Zimmer zum Hof;3;6;2|Zimmer unterm Dach;5;4;7",
        "Mia", 3),
    "ratings with goods in rows, few goods": Meant(
        "Atelier,Léo,Zoé,Max,Ana,Tim|Poterie,4,1,5,2,3|Théâtre,2,5,1,4,4|Escalade,5,3,2,5,1",
        5, 3),
    "ratings with goods in rows, no corner": Meant(
        ",Priya,Marek,Sofia|Window desk by the stairs,9,4,7|Corner desk,6,8,8|Standing desk,2,9,3|Quiet room,8,5,9|"
        "Desk near the kitchen,1,3,2", 3, 5),
    "credits, Spanish": Meant(
        "Alumno;Álgebra;Física;Química;Dibujo;Créditos máximos|Ana;9;4;6;2;12|Blas;3;8;7;5;18|Cruz;6;6;2;9;12|"
        "Créditos;6;9;6;3;|Plazas;2;2;1;2;", 3, 4, {"copies": [2, 2, 1, 2], "quotas": 3}),
    "credits, German": Meant(
        "Kurs;LP;Plätze;Ida;Ole;Pit|Analysis;9;2;50;10;30|Logik;6;2;20;40;30|Ethik;3;1;10;30;15|Optik;6;2;20;20;25",
        3, 4, {"copies": [2, 2, 1, 2], "quotas": 3}, {"quota": "LP=12"}),
    "departments, English": Meant(
        "Course,Faculty,Ida,Ole|Sets,Maths,8,3|Rings,Maths,7,6|Knots,Maths,6,9|Verse,Arts,2,7|Clay,Arts,4,1",
        2, 5, {"quotas": 2}, {"quota": "Faculty=2"}),
    "supervisors, French": Meant(
        "Projet;Encadrant;Capacité encadrant;Léa;Noé;Tom|Drones;Roy;1;5;3;1|Radars;Roy;1;4;5;2|Algues;Gay;1;1;2;5|"
        "Coraux;Gay;1;2;1;4|Ponts;Fay;2;3;4;3", 3, 5, {"quotas": 2}),
    "supervisors, Norwegian": Meant(
        "Oppgave,Veileder,Maks studenter per veileder,Kari,Ola,Tor,Gro|Is,Berg,2,5,1,3,2|Snø,Berg,2,4,2,5,1|"
        "Bre,Berg,2,3,3,1,5|Tang,Dahl,1,1,5,2,4|Torsk,Dahl,1,2,4,4,3", 4, 5, {"quotas": 2}),
    "seniors, Italian": Meant(
        "Revisore,Esperto,A1,A2,A3,A4|Gino,sì,4,2,5,1|Pia,no,3,5,1,4|Ugo,sì,1,3,2,5|Lea,no,5,4,3,2",
        4, 4, {"quotas": 4}, {"quota": "Esperto=1+"}),
    "loads, Romanian": Meant(
        "Nume,Lab 1,Lab 2,Lab 3,Lab 4,Lab 5,Număr maxim|Ion,40,10,25,15,10,2|Ana,5,45,20,20,10,1|Dan,20,20,10,10,40,3",
        3, 5, {"loads": [2, 1, 3]}),
    "seats, Greek": Meant(
        "Φοιτητής,Χορός,Σκάκι,Θέατρο|Νίκος,70,20,10|Ελένη,30,30,40|Άρης,10,65,25|Ζωή,45,5,50|Θέσεις,2,1,2",
        4, 3, {"copies": [2, 1, 2]}),
    "seats, Indonesian": Meant(
        "Nama,Tari,Musik,Lukis,Catur|Ayu,80,35,60,20|Budi,25,90,40,75|Citra,55,45,85,30|Dewi,65,70,20,50|Kuota,2,2,1,1",
        4, 4, {"copies": [2, 2, 1, 1]}),
    "a total, Ukrainian": Meant(
        "Ім'я,Шафа,Стіл,Килим,Ваза,Разом|Оля,340,210,125,80,755|Іван,290,260,170,45,765|Юрій,410,150,95,130,785", 3, 4),
    "the highest bid, Swedish": Meant(
        "Föremål;Siv;Nils;Ebba;Högsta bud|Byrå;1200;1850;900;1850|Spegel;430;310;675;675|Lampa;260;120;180;260|"
        "Soffa;2100;2750;3300;3300", 3, 4),
    "choices, Danish": Meant(
        "Elev;1. prioritet;2. prioritet;3. prioritet|Ib;Kor;Skak;Judo|Liv;Judo;Kor;Film|Per;Skak;Film;Kor|Mai;Kor;Judo;Skak",
        4, 4),
    "choices, Vietnamese": Meant(
        "Họ tên,Nguyện vọng 1,Nguyện vọng 2|An,Toán,Lý|Bình,Hóa,Toán|Chi,Lý,Sinh|Dũng,Toán,Hóa", 4, 4),
    "a form, Portuguese": Meant(
        "Carimbo de data/hora,Nome,Avalie [Horta],Avalie [Coral],Avalie [Xadrez]|03/02/2026 10:15:22,Rui,5,2,3|"
        "03/02/2026 11:40:03,Bia,1,5,4|04/02/2026 09:02:47,Leo,3,3,5", 3, 3),
    "a row per bid, Dutch": Meant(
        "Beoordelaar;Inzending;Voorkeur|sem@x.nl;Fietsen;3|sem@x.nl;Dijken;1|sem@x.nl;Molens;2|eva@x.nl;Fietsen;1|"
        "eva@x.nl;Dijken;3|eva@x.nl;Molens;0", 2, 3),
    "a promise, Spanish": Meant(
        "Objeto;Sol;Teo;Luz;Prometido a|Reloj;400;650;300;Teo|Mesa;900;700;850;|Cuadro;1500;2100;1200;|Radio;80;40;120;",
        3, 4, {"promised": 1}),
    "a price list, Croatian": Meant(
        "Predmet;Vrijednost|Stan;180000|Auto;9000|Brod;14000|Slika;2500", 2, 4, {"entitlements": (2, 1)},
        {"between": "Iva:2,Luka:1"}),
    "a student number, Korean": Meant(
        "학번,이름,미술,음악,체육|20261034,민수,5,3,1|20261177,지은,2,5,4|20260815,서준,4,1,5", 3, 3),
    "a plain estate, Estonian": Meant(
        "Ese;Mari;Jaan;Tiit|Talu;120000;135000;110000|Traktor;8000;11000;9500|Klaver;2400;1500;1900|Kell;300;450;280",
        3, 4),
}
# fmt: on
