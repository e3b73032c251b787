"""Files of the kinds in tests/data/faults, in other words and languages. Their readings are model-labelled.

Each case has a file's text, its options, and the goods and rows that are meant. `rules` is what must hold
of the loads, the copies or the forbidden pairs; `terms` are all the rules, as `terms_of` has them.
"""

from dataclasses import dataclass, field


@dataclass
class Case:
    text: str
    goods: str
    rows: list
    options: dict = field(default_factory=dict)
    rules: dict = field(default_factory=dict)
    terms: dict | None = None


BIDS = [[5200, 800, 1450, 300], [4700, 950, 1900, 150], [6100, 600, 1200, 420]]
CHOSEN = [[2, 1, 0], [2, 0, 1], [1, 2, 0], [0, 1, 2]]
SHIFTS = [[2, 1, 0, 2], [0, 2, 2, 1], [1, 0, 2, 0]]
LOADS = {"loads": [2, 1, 3]}
PAPERS = [[9, 0, 3], [2, 7, 0], [0, 4, 8]]
BARRED = {"forbidden": [[1], [2], [0]]}

CASES = {
    "load, German": Case(
        "Helfer;Höchstzahl;Mo früh;Mo spät;Di früh;Di spät\n"
        "Uta;2;gern;geht;nie;gern\nJan;1;nie;gern;gern;geht\nEva;3;geht;nie;gern;nie",
        "Mo früh|Mo spät|Di früh|Di spät",
        SHIFTS,
        {"scores": "gern=2,geht=1", "forbid": "nie"},
        LOADS,
    ),
    "load, Finnish, last": Case(
        "tunnus,ohjaaja,A1,A2,B1,B2,vuoroja\n7001,Aino,K,E,X,K,2\n7002,Eero,X,K,K,E,1\n7005,Sisu,E,X,K,X,3",
        "A1|A2|B1|B2",
        SHIFTS,
        {"scores": "K=2,E=1", "forbid": "X"},
        LOADS,
    ),
    "load among numbers": Case(
        "grader,sections_wanted,S01,S02,S03,S04\nAda,2,2,1,0,2\nBo,1,0,2,2,1\nCy,3,1,0,2,0",
        "S01|S02|S03|S04",
        SHIFTS,
        rules=LOADS,
    ),
    "load, Portuguese, numbered goods": Case(
        "Monitor,Turmas (máx.),201,202,203,204\nInês,2,S,T,N,S\nRui,1,N,S,S,T\nZé,3,T,N,S,N",
        "201|202|203|204",
        SHIFTS,
        {"scores": "S=2,T=1,N=0"},
        LOADS,
    ),
    "choices, German ordinals": Case(
        "Nr;Klasse;Nachname;Vorname;Erstwunsch;Zweitwunsch\n1;5a;Alt;Uta;Chor;Schach\n2;5b;Berg;Jan;Chor;Judo\n"
        "3;5a;Cole;Eva;Schach;Chor\n4;5b;Dorn;Tim;Judo;Schach",
        "Chor|Schach|Judo",
        CHOSEN,
    ),
    "choices, Spanish numbers": Case(
        "expediente,alumno,1ª opción,2ª opción\n881,Ana,12,15\n882,Luis,12,31\n885,Mar,15,12\n889,Pau,31,15",
        "12|15|31",
        CHOSEN,
    ),
    "choices, Chinese": Case(
        "学号,姓名,第一志愿,第二志愿\n2301,甲,书法,围棋\n2302,乙,书法,合唱\n2303,丙,围棋,书法\n2304,丁,合唱,围棋",
        "书法|围棋|合唱",
        CHOSEN,
    ),
    "choices, Turkish numbers": Case(
        "Öğrenci,Tercih 1,Tercih 2\nAli,4,7\nCan,4,9\nEce,7,4\nNur,9,7", "4|7|9", CHOSEN
    ),
    "choices, Swahili numbers": Case(
        "Jina,Chaguo 1,Chaguo 2\nAsha,4,7\nJuma,4,9\nNeema,7,4\nZuri,9,7", "4|7|9", CHOSEN
    ),
    "choices, compound": Case(
        "camper,cabin,activityA,activityB\nAda,North,Kayak,Rope\nBo,North,Kayak,Bake\n"
        "Cy,South,Rope,Kayak\nDi,South,Bake,Rope",
        "Kayak|Rope|Bake",
        CHOSEN,
    ),
    "choices, Google Forms in Italian": Case(
        "Informazioni cronologiche,Come ti chiami?,Prima scelta,Seconda scelta\n"
        "03/02/2026 9.15.02,Ada,Coro,Orto\n03/02/2026 9.20.40,Leo,Coro,Vela\n"
        "03/02/2026 10.01.11,Mia,Orto,Coro\n04/02/2026 8.00.59,Ugo,Vela,Orto",
        "Coro|Orto|Vela",
        CHOSEN,
    ),
    "choices down, names": Case(
        "Uta\tJan\tEva\tTim\nChor\tChor\tSchach\tJudo\nSchach\tJudo\tChor\tSchach",
        "Chor|Schach|Judo",
        CHOSEN,
        {"layout": "choices", "transpose": True},
    ),
    "choices down, labelled": Case(
        ",Uta,Jan,Eva,Tim\nKeuze 1,Koor,Koor,Dans,Judo\nKeuze 2,Dans,Judo,Koor,Dans", "Koor|Dans|Judo", CHOSEN
    ),
    "poll, French": Case(
        ',"lun. 4","lun. 4","mar. 5","mar. 5",\n,"9h","14h","9h","14h",\n'
        '"Zoé","Oui","Si besoin","Non","Oui",\n"Luc","Non","Oui","Oui","Si besoin",\n'
        '"Max","Si besoin","Non","Oui","Non",',
        "lun. 4 9h|lun. 4 14h|mar. 5 9h|mar. 5 14h",
        SHIFTS,
        {"scores": "Oui=2,Si besoin=1", "forbid": "Non"},
    ),
    "poll, three rows and a count": Case(
        "Poll: Rota,,,,\n,May,,,\n,Mon 4,,Tue 5,\n,9:00,14:00,9:00,14:00\n"
        "Ada,OK,(OK),,OK\nBo,,OK,OK,(OK)\nCy,(OK),,OK,\nCount,1,1,2,1",
        "May Mon 4 9:00|May Mon 4 14:00|May Tue 5 9:00|May Tue 5 14:00",
        SHIFTS,
        {"scores": "OK=2,(OK)=1"},
    ),
    "poll, a corner": Case(
        "Naam;za;za;zo;zo\n;vroeg;laat;vroeg;laat\nAn;2;1;0;2\nBas;0;2;2;1\nCas;1;0;2;0",
        "za vroeg|za laat|zo vroeg|zo laat",
        SHIFTS,
    ),
    "pairs, old HotCRP": Case(
        "paper,title,first,last,email,preference,conflict\n"
        + "".join(
            f"{paper},T{paper},{name},X,{name}@example.org,{PAPERS[at][to] or ''},"
            f"{'conflict' * (not PAPERS[at][to])}\n"
            for to, paper in enumerate((3, 8, 11))
            for at, name in enumerate(("ada", "bo", "cy"))
        ),
        "3|8|11",
        PAPERS,
        rules=BARRED,
    ),
    "pairs, German with a mark": Case(
        "Beitrag;Titel;Gutachter;E-Mail;Befangen;Gebot\n"
        + "".join(
            f"{paper};Über {paper};{name};{name}@example.org;{'befangen' * (not PAPERS[at][to])};"
            f"{PAPERS[at][to] or ''}\n"
            for to, paper in enumerate((3, 8, 11))
            for at, name in enumerate(("uta", "jan", "eva"))
        ),
        "3|8|11",
        PAPERS,
        rules=BARRED,
    ),
    "pairs, negative affinities": Case(
        "relecteur,article,affinité\nA,p1,0.5\nA,p2,-0.25\nB,p1,0.25\nB,p2,1",
        "p1|p2",
        [[0.5, 0], [0.25, 1]],
    ),
    "Moodle, German": Case(
        "ID,Anmeldename,Vorname,Nachname,Chor,Chor - Text,Chor - Zuteilung,Schach,Schach - Text,"
        "Schach - Zuteilung,Judo,Judo - Text,Judo - Zuteilung\n"
        "41,ua,Uta,Alt,2,1. Wahl,Nein,1,2. Wahl,Nein,,Unbewertet,Nein\n"
        "42,jb,Jan,Berg,2,1. Wahl,Nein,,Unbewertet,Nein,1,2. Wahl,Nein\n"
        "47,ec,Eva,Cole,1,2. Wahl,Nein,2,1. Wahl,Nein,,Unbewertet,Nein\n"
        "49,td,Tim,Dorn,,Unbewertet,Nein,1,2. Wahl,Nein,2,1. Wahl,Nein",
        "Chor|Schach|Judo",
        CHOSEN,
    ),
    "Microsoft Forms, French": Case(
        "ID;Heure de début;Heure de fin;Adresse de messagerie;Nom;Heure de la dernière modification;"
        'Classez les objets\n1;2/1/26 9:00:00;2/1/26 9:05:00;zoe@example.org;Zoé;;"Lit;Four;Vase;"\n'
        '2;2/1/26 9:10:00;2/1/26 9:15:00;luc@example.org;Luc;;"Vase;Lit;Four;"',
        "Lit|Four|Vase",
        [[2, 1, 0], [1, 0, 2]],
    ),
    "Microsoft Forms, Dutch, anonymous": Case(
        "Id,Begintijd,Tijd van voltooien,E-mail,Naam,Wie ben je?,Klok,Kast,Ring\n"
        "1,2-1-2026 09:00,2-1-2026 09:05,anonymous,,An,10,25,3\n"
        "2,2-1-2026 09:10,2-1-2026 09:12,anonymous,,Bas,4,5,16",
        "Klok|Kast|Ring",
        [[10, 25, 3], [4, 5, 16]],
    ),
    "tiers, Spanish": Case(
        'Docente,Me encanta,Me gusta,Acepto\nAna,Física,"Arte, Latín",\nLuis,,"Física, Coro",Arte\n'
        'Mar,Latín,Coro,"Física, Arte"',
        "Física|Arte|Latín|Coro",
        [[3, 2, 2, 0], [2, 1, 0, 2], [1, 1, 3, 2]],
        {"scores": "3,2,1"},
    ),
    "a list, Polish": Case(
        "login;kolejność\nak;12,15\nbm;12,31\ncz;15,12\ndw;31,15,12",
        "12|15|31",
        CHOSEN,
    ),
    "a list with arrows": Case(
        "who,order of liking\nAda,Oak > Elm\nBo,Oak > Ash\nCy,Elm > Oak\nDi,Ash > Elm", "Oak|Elm|Ash", CHOSEN
    ),
    "ticked boxes": Case(
        'ResponseId,F1,F2_1,F2_2,F2_3\nR_1,"1,3,4",6,2,4\nR_2,"2,3",1,7,0\nR_3,"1,2,5",3,3,6',
        "F2_1|F2_2|F2_3",
        [[6, 2, 4], [1, 7, 0], [3, 3, 6]],
    ),
    "highest bid, German": Case(
        "Gegenstand;Uta;Jan;Eva;Höchstgebot;Zuschlag\nAuto;5200;4700;6100;6100;Eva\nUhr;800;950;600;950;Jan\n"
        "Bild;1450;1900;1200;1900;Jan\nVase;300;150;420;420;Eva",
        "Auto|Uhr|Bild|Vase",
        BIDS,
    ),
    "working columns": Case(
        "Item,Ada,Bo,Cy,Top,Runner-up,Gap\nCar,5200,4700,6100,6100,5200,1400\nClock,800,950,600,950,800,350\n"
        "Print,1450,1900,1200,1900,1450,700\nVase,300,150,420,420,300,270",
        "Car|Clock|Print|Vase",
        BIDS,
    ),
    "lowest bid, Czech, a row": Case(
        "Dědic,Auto,Hodiny,Obraz,Váza\nIva,5200,800,1450,300\nJan,4700,950,1900,150\nOta,6100,600,1200,420\n"
        "Nejnižší,4700,600,1200,150",
        "Auto|Hodiny|Obraz|Váza",
        BIDS,
    ),
    "sum, Hungarian": Case(
        "Örökös,Autó,Óra,Kép,Váza,Összesen\nÉva,5200,800,1450,300,7750\nPál,4700,950,1900,150,7700\n"
        "Ida,6100,600,1200,420,8320",
        "Autó|Óra|Kép|Váza",
        BIDS,
    ),
    "seats, French, with a total": Case(
        "élève,Piano,Danse,Judo\nZoé,50,30,20\nLuc,10,45,45\nIla,25,60,15\nPlaces,2,1,2\nTotal,87,136,82",
        "Piano|Danse|Judo",
        [[50, 30, 20], [10, 45, 45], [25, 60, 15]],
        rules={"copies": [2, 1, 2]},
    ),
    "seats, Polish": Case(
        "uczeń,Chór,Szachy,Judo\nOla,50,30,20\nJan,10,45,45\nEwa,25,60,15\nMiejsca,2,1,2",
        "Chór|Szachy|Judo",
        [[50, 30, 20], [10, 45, 45], [25, 60, 15]],
        rules={"copies": [2, 1, 2]},
    ),
    "entitlement, Italian": Case(
        "Erede;Spettanza;Auto;Orologio;Quadro;Vaso\nAda;1/2;5200;800;1450;300\nLeo;1/3;4700;950;1900;150\n"
        "Mia;1/6;6100;600;1200;420",
        "Auto|Orologio|Quadro|Vaso",
        BIDS,
        terms={"entitlements": (3, 2, 1)},
    ),
    "entitlement, per cent without the sign": Case(
        "Item,Ada,Bo,Cy\nCar,5200,4700,6100\nClock,800,950,600\nPrint,1450,1900,1200\nVase,300,150,420\n"
        "As Gran wished,40,35,25",
        "Car|Clock|Print|Vase",
        BIDS,
        terms={"entitlements": (8, 7, 5)},
    ),
    "entitlement, part time in Swedish": Case(
        "Namn,Tjänstgöringsgrad,Mån,Tis,Ons,Tor\nAlva,100,2,1,0,2\nNils,50,0,2,2,1\nSiv,75,1,0,2,0",
        "Mån|Tis|Ons|Tor",
        SHIFTS,
        terms={"entitlements": (4, 2, 3)},
    ),
    "entitlement, part time in Dutch": Case(
        "Naam;Aanstelling;Ma;Di;Wo;Do\nAn;1;2;1;0;2\nBas;0,6;0;2;2;1\nCas;0,8;1;0;2;0",
        "Ma|Di|Wo|Do",
        SHIFTS,
        terms={"entitlements": (5, 3, 4)},
    ),
    "an advance, French": Case(
        "Objet;Zoé;Luc;Ila\nAuto;5200;4700;6100\nMontre;800;950;600\nTableau;1450;1900;1200\n"
        "Vase;300;150;420\nDéjà perçu;;2000;",
        "Auto|Montre|Tableau|Vase",
        BIDS,
        terms={"received": [0, 2000, 0]},
    ),
    "a flag, Spanish": Case(
        "revisor,Titular,a1,a2,a3\nAna,1,9,0,3\nLuis,0,2,7,0\nMar,1,0,4,8",
        "a1|a2|a3",
        PAPERS,
        options={"copies": 2},
        terms={"copies": [2, 2, 2], "quotas": 3},
    ),
    "a shared limit, German": Case(
        "Projekt,Betreuer,Kontingent,Uta,Jan\nDrachen,Dr X,1,3,2\nSegler,Dr X,1,2,3\nMoos,Dr Y,2,1,0\n"
        "Farn,Dr Y,2,0,1",
        "Drachen|Segler|Moos|Farn",
        [[3, 2, 1, 0], [2, 3, 0, 1]],
        terms={"quotas": 1},
    ),
    "load, Japanese": Case(
        "番号,氏名,担当数,月1,月2,火1,火2\n1,甲,2,◎,○,×,◎\n2,乙,1,×,◎,◎,○\n3,丙,3,○,×,◎,×",
        "月1|月2|火1|火2",
        SHIFTS,
        {"scores": "◎=2,○=1", "forbid": "×"},
        LOADS,
    ),
    "load, a word of its own": Case(
        "ta,email,shifts_cap,Mon,Tue,Wed,Thu\nAda,a@example.org,2,P,W,U,P\nBo,b@example.org,1,U,P,P,W\n"
        "Cy,c@example.org,3,W,U,P,U",
        "Mon|Tue|Wed|Thu",
        SHIFTS,
        {"scores": "P=2,W=1", "forbid": "U"},
        LOADS,
    ),
    "load, a row": Case(
        "Shift;Uta;Jan;Eva\nMo;ja;nein;evtl\nDi;evtl;ja;nein\nMi;nein;ja;ja\nDo;ja;evtl;nein\nmaximal;2;1;3",
        "Mo|Di|Mi|Do",
        SHIFTS,
        {"scores": "ja=2,evtl=1,nein=0"},
        LOADS,
    ),
    "choices, Russian numbers": Case(
        "№,Фамилия,Имя,Класс,Вариант 1,Вариант 2,Вариант 3\n1,Агеев,Ян,7А,3,1,5\n2,Белов,Лев,7Б,3,5,2\n"
        "3,Вал,Ия,7А,1,3,4\n4,Гай,Ада,7Б,3,2,1\n5,Дым,Ева,7А,4,3,5",
        "3|1|5|2|4",
        [[3, 2, 1, 0, 0], [3, 0, 2, 1, 0], [2, 3, 0, 0, 1], [3, 1, 0, 2, 0], [2, 0, 1, 0, 3]],
    ),
    "choices, compound numbers": Case(
        "student_no,year,wanted_project_1,wanted_project_2\n9001,2,14,17\n9002,3,14,21\n9003,2,17,14\n"
        "9004,3,21,17",
        "14|17|21",
        CHOSEN,
    ),
    "choices, Korean": Case(
        "학번,반,이름,1지망,2지망\n101,1,가,합창,바둑\n102,1,나,합창,축구\n103,2,다,바둑,합창\n104,2,라,축구,바둑",
        "합창|바둑|축구",
        CHOSEN,
    ),
    "choices, Greek, beside numbers": Case(
        "ΑΜ,Όνομα,Έτος,Βαθμός,Επιλογή Α,Επιλογή Β\n11,Άννα,2,8,Χορός,Σκάκι\n12,Νίκος,3,7,Χορός,Τένις\n"
        "13,Ζωή,2,9,Σκάκι,Χορός\n14,Ίων,1,7,Τένις,Σκάκι",
        "Χορός|Σκάκι|Τένις",
        CHOSEN,
    ),
    "choices, every good ranked": Case(
        "elev;ønske nr. 1;ønske nr. 2;ønske nr. 3\nAne;Kor;Sjakk;Judo\nOla;Kor;Judo;Sjakk\n"
        "Siv;Sjakk;Kor;Judo",
        "Kor|Sjakk|Judo",
        [[2, 1, 0], [2, 0, 1], [1, 2, 0]],
    ),
    "choices, said so, beside details": Case(
        "nr;klas;leerling;optie 1;optie 2\n1;2a;An;4;7\n2;2b;Bas;4;9\n3;2a;Cas;7;4\n4;2b;Do;9;7",
        "4|7|9",
        CHOSEN,
        {"layout": "choices"},
    ),
    "choices, said so, in words": Case(
        "classe,aluno,Primeiro,Segundo\n5A,Ana,Coro,Judo\n5A,Rui,Coro,Vela\n5B,Zé,Judo,Coro\n5B,Eva,Vela,Judo",
        "Coro|Judo|Vela",
        CHOSEN,
        {"layout": "choices"},
    ),
    "poll, the same times": Case(
        '"";"04.05.";"05.05.";"06.05.";"07.05."\n"";"18:00";"18:00";"18:00";"18:00"\n'
        "Uta;Ja;Unter Vorbehalt;Nein;Ja\nJan;Nein;Ja;Ja;Unter Vorbehalt\nEva;Unter Vorbehalt;Nein;Ja;Nein",
        "04.05. 18:00|05.05. 18:00|06.05. 18:00|07.05. 18:00",
        SHIFTS,
        {"scores": "Ja=2,Unter Vorbehalt=1", "forbid": "Nein"},
    ),
    "poll, with addresses": Case(
        "Name,Email,Mon,Mon,Tue,Tue\n,,am,pm,am,pm\nAda,a@example.org,Yes,Maybe,No,Yes\n"
        "Bo,b@example.org,No,Yes,Yes,Maybe\nCy,c@example.org,Maybe,No,Yes,No",
        "Mon am|Mon pm|Tue am|Tue pm",
        SHIFTS,
        {"scores": "Yes=2,Maybe=1,No=0"},
    ),
    "pairs, French, with a second score": Case(
        "article,titre,nom,courriel,conflit,préférence,score_thème\n"
        + "".join(
            f"{paper},Sur {paper},{name},{name}@example.org,{'conflit' * (not PAPERS[at][to])},"
            f"{PAPERS[at][to] or ''},{(at + to) % 3 or ''}\n"
            for to, paper in enumerate((3, 8, 11))
            for at, name in enumerate(("zoe", "luc", "ila"))
        ),
        "3|8|11",
        PAPERS,
        rules=BARRED,
    ),
    "pairs, a mark in other words": Case(
        "submission,reviewer,coi_flag,bid\n"
        + "".join(
            f"{paper},{name},{'author' * (not PAPERS[at][to])},{PAPERS[at][to]}\n"
            for to, paper in enumerate((3, 8, 11))
            for at, name in enumerate(("ada", "bo", "cy"))
        ),
        "3|8|11",
        PAPERS,
        rules=BARRED,
    ),
    "pairs, kinds of conflict": Case(
        "paper,email,conflict,preference\n3,a@x,,9\n3,b@x,,2\n3,c@x,Advisor,\n8,a@x,Institutional,\n8,b@x,,7\n"
        "8,c@x,,4\n11,a@x,,3\n11,b@x,Personal,\n11,c@x,,8",
        "3|8|11",
        PAPERS,
        rules=BARRED,
    ),
    "Moodle, Spanish, in brackets": Case(
        "Número,Usuario,Coro,Coro (texto),Coro (asignado),Vela,Vela (texto),Vela (asignado)\n"
        "41,ana,5,Mucho,No,1,Poco,No\n42,luis,2,Algo,No,5,Mucho,No\n47,mar,1,Poco,No,2,Algo,No",
        "Coro|Vela",
        [[5, 1], [2, 5], [1, 2]],
    ),
    "tiers with bars, without points": Case(
        "Lehrkraft;sehr gern;gern;notfalls\nUta;Physik;Kunst|Latein;\nJan;;Physik|Chor;Kunst\n"
        "Eva;Latein;Chor;Physik|Kunst",
        "Physik|Kunst|Latein|Chor",
        [[3, 2, 2, 0], [2, 1, 0, 2], [1, 1, 3, 2]],
    ),
    "tiers of numbers": Case(
        'Reviewer,Eager,Willing,Reluctant\nAda,4,"7, 9",\nBo,,"4, 2",7\nCy,9,2,"4, 7"',
        "4|7|9|2",
        [[3, 2, 2, 0], [2, 1, 0, 2], [1, 1, 3, 2]],
        {"scores": "3,2,1"},
    ),
    "tiers, numbered": Case(
        "Name,Priority 1,Priority 2,Priority 3\nAda,Oak,Elm;Ash,\nBo,,Oak;Yew,Elm\nCy,Ash,Yew,Oak;Elm",
        "Oak|Elm|Ash|Yew",
        [[3, 2, 2, 0], [2, 1, 0, 2], [1, 1, 3, 2]],
        {"scores": "3,2,1"},
    ),
    "a list between tabs": Case(
        "id\tordre\n1\t12,15,31\n2\t12,31,15\n3\t15,12,31", "12|15|31", [[2, 1, 0], [2, 0, 1], [1, 2, 0]]
    ),
    "ticked boxes in words": Case(
        'Kennung,Hobbys,Chor,Judo,Schach\nk1,"Lesen,Sport",6,2,4\nk2,Sport,1,7,0\nk3,"Musik,Lesen",3,3,6',
        "Chor|Judo|Schach",
        [[6, 2, 4], [1, 7, 0], [3, 3, 6]],
    ),
    "highest bid, Dutch, first": Case(
        "Kavel;Hoogste;An;Bas;Cas\nAuto;6100;5200;4700;6100\nKlok;950;800;950;600\nPrent;1900;1450;1900;1200\n"
        "Vaas;420;300;150;420",
        "Auto|Klok|Prent|Vaas",
        BIDS,
        {"transpose": True},
    ),
    "mean and price paid": Case(
        "Lot,Ada,Bo,Cy,Midpoint,Sold for\nCar,5200,4700,6100,5333.33,5200\nClock,800,950,600,783.33,800\n"
        "Print,1450,1900,1200,1516.67,1450\nVase,300,150,420,290,300",
        "Car|Clock|Print|Vase",
        BIDS,
    ),
    "entitlement, Japanese": Case(
        "相続人,法定相続分,車,時計,絵,壺\n甲,50%,5200,800,1450,300\n乙,25%,4700,950,1900,150\n"
        "丙,25%,6100,600,1200,420",
        "車|時計|絵|壺",
        BIDS,
        terms={"entitlements": (2, 1, 1)},
    ),
    "entitlement in parts": Case(
        "Heredero,Coche,Reloj,Cuadro,Jarrón,Partes\nAna,5200,800,1450,300,2\nLuis,4700,950,1900,150,1\n"
        "Mar,6100,600,1200,420,1",
        "Coche|Reloj|Cuadro|Jarrón",
        BIDS,
        terms={"entitlements": (2, 1, 1)},
    ),
    "an advance, German, with zeros": Case(
        "Gegenstand;Uta;Jan;Eva\nAuto;5200;4700;6100\nUhr;800;950;600\nBild;1450;1900;1200\nVase;300;150;420\n"
        "Zu Lebzeiten erhalten;0;2000;0",
        "Auto|Uhr|Bild|Vase",
        BIDS,
        terms={"received": [0, 2000, 0]},
    ),
}
